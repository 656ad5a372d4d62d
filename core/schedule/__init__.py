"""Tasks to due dates and packages. It needs no price and no life."""
