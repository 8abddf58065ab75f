"""Several units in a cluster, such as a patient's lesions: the model, its draws, and the formula's design effect.

The test itself serves analyses too, and is in `inference/restricted/clustered.py`.
"""
