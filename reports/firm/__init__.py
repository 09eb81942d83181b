"""What makes an exhibit a firm’s own: letterhead, signer, texts, figures and attachments."""
