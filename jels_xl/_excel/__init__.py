"""The JELS_ functions, the ribbon's actions, and the add-in that carries them."""
