"""The pages' parts. This is the only package that imports Streamlit."""
