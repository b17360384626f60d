"""The language of proof scripts. Nothing here is trusted: the kernel checks what it builds."""
