"""The local directional Moran scatter plot (Fiaschi, Gianmoena and Parenti 2015)."""
