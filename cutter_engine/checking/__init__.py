"""Will this number do?"""
