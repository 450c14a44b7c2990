"""Every index as a fold: how one is defined, the built-in ones, and what is known of them."""
