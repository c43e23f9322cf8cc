"""The paper's α: each consignment is priced alone on all three legs, and picks its own hubs."""
