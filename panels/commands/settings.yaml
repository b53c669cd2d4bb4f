title: Commands on panels of settings
commands:
  - name: END
    label: Apply
    help: Applies the settings and leaves the panel, as Enter does. CANCEL leaves without them.
