extends: [recommended-strict]
telemetry: off
rules:
  # Components are made only from schemas in use, and this rule does not see a use under x-kinds.
  no-unused-components: off
