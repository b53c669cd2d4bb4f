title: Start a job
popUp: true
help: 'With automatic reruns on, a step that runs a second time after this mark counts as a rerun.'
fields:
  - {
      name: job,
      label: Job,
      width: 32,
      required: true,
      help: 'The names of its steps, up to their last dot.',
    }
