"""Where trunk lanes are barred: the sets of hubs that can all reach each other."""
