"""One page for each study. `desktop.tabs.studies` lists them."""
