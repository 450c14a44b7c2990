"""One module for each group of commands. They read options, call the libraries and print."""
