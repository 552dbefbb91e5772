"""What circuits cost, counted from their constructions without lowering them."""
