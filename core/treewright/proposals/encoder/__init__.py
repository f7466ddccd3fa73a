"""The encoder tier. PyTorch and transformers are imported only once an encoder is used."""
