"""Maps and charts. They take data and return objects, and know nothing of Streamlit."""
