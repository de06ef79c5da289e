"""eaplugin's own CSV and Parquet: every element with its remark, which are read back without loss."""
