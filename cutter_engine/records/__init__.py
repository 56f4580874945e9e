"""What does this MARC record say?"""
