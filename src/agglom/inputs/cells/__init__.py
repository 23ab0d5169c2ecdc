"""Numbers, dates, codes and shapes, as people write them."""
