"""The methods and the bound of Zak and Turok's paper."""
