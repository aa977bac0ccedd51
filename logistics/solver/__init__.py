"""Linear and mixed-integer models, solved by HiGHS. Nothing else imports highspy."""
