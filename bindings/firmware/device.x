/* The example uses no interrupts, so there are no handlers to name. */
