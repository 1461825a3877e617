package form

// ScenarioInput names the input that, once given, takes the place of the option whose role is Scenario.
const ScenarioInput = "scenario"
