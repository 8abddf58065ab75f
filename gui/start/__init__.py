"""The page that the app opens on."""
