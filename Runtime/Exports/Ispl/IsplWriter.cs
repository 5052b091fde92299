using System.Text;
using static PiisDsl.Exports.Ispl.IsplSystem;

namespace PiisDsl.Exports.Ispl;

/// <summary>
/// Lays out an ISPL file. The environment picks a step and each agent picks a part that its state allows. All helper variables belong to
/// the environment and none is observable, so an agent knows just what its own fields and the visible ones tell it.
/// </summary>
internal sealed class IsplWriter(IsplSystem system, IsplAtoms atoms, bool fair)
{
    /// <summary>The group of all agents, for common knowledge.</summary>
    public const string Everyone = "everyone";

    readonly StringBuilder text = new();

    public string Write(string title, string formula, bool needsGroup)
    {
        var units = new List<(string Name, Condition Moves, string Atom)>();
        foreach (var (name, isEnabled, moves, movers) in fair ? system.FairnessUnits() : [])
        {
            var hasMoved = Condition.Any(movers.Select(mover => new Condition($"Environment.{LastMover} = {mover}")));
            units.Add((name, moves, atoms.Name($"fair to {name}", Condition.Any(hasMoved, isEnabled.Negated()))));
        }

        Lines(0, [.. title.ReplaceLineEndings("\n").Split('\n').Select(line => $"-- {line}"), "Semantics = SingleAssignment;"]);
        WriteEnvironment([.. units.Select(unit => (unit.Name, unit.Moves))]);
        foreach (var agents in system.Agents.GroupBy(agent => agent.Template))
        {
            string[] body = [.. AgentBody(agents.Key)];
            foreach (var agent in agents)
                Block($"Agent {agent.Name}", body, "Agent");
        }

        Block("Evaluation", atoms.Lines);
        Block("InitStates", InitialState(hasUnits: units.Count > 0));
        if (needsGroup)
            Block("Groups", [$"{Everyone} = {Set(system.Agents.Select(agent => agent.Name))};"]);
        if (units.Count > 0)
            Block("Fairness", units.Select(unit => $"{unit.Atom};"));
        Block("Formulae", [$"{formula};"]);
        return text.ToString();
    }

    static IEnumerable<string> Section(string name, IEnumerable<string> lines) =>
        [$"{name}:", .. lines.Select(line => $"  {line}"), $"end {name}"];

    static string Set(IEnumerable<string> names) => $"{{{string.Join(", ", names)}}}";

    static IEnumerable<string> Declarations(IsplComponent? component) =>
        component?.Variables.Select(variable => $"{variable.Name} : {variable.Type};") ?? [];

    static IEnumerable<string> ActionsAndProtocol(IsplComponent? component, LocalAction[] actions, Condition anyTest)
    {
        var protocol = actions
            .GroupBy(action => component?.Allows(action, "") ?? Condition.True, action => action.Name)
            .Where(allowed => allowed.Key != Condition.False)
            .Select(allowed => $"{allowed.Key.Spell(anyTest)} : {Set(allowed)};");
        return [$"Actions = {Set(actions.Select(action => action.Name))};", .. Section("Protocol", protocol)];
    }

    void WriteEnvironment((string Name, Condition Moves)[] units)
    {
        LocalAction[] actions = [new(StepBuilder.Silent, null), .. system.Steps.Select(step => step.Shared)];
        var isVisible = Declarations(system.Environment).Index()
            .ToLookup(line => system.Shape.Environment!.Fields[line.Index].IsVisible, line => line.Item);
        var observed = isVisible.Contains(true) ? Section("Obsvars", isVisible[true]) : [];
        List<string> variables = [$"{Veto} : 0..1;", .. isVisible[false]];
        List<string> evolution =
        [
            "-- A joint action that is no step takes the veto out of its range, and so has no successor.",
            $"{Veto} = {Veto} + 1 if {system.IsAStep().Negated().Text};",
            .. system.Environment?.Evolution(actions) ?? [],
        ];
        if (units.Length > 0)
        {
            var unobliged = system.Steps.Where(step => step.Action.IsOptional).Select(step => step.Shared.Name).Prepend(StepBuilder.Silent);
            variables.Add($"{LastMover} : {Set([Nobody, .. units.Select(unit => unit.Name)])};");
            evolution.Add($"{LastMover} = {Nobody} if {Condition.Any(unobliged.Select(name => new Condition($"Action = {name}"))).Text};");
            var moving = units.Where(unit => unit.Moves != Condition.False);
            evolution.AddRange(moving.Select(unit => $"{LastMover} = {unit.Name} if {unit.Moves.Text};"));
        }

        var protocol = ActionsAndProtocol(system.Environment, actions, new Condition($"{Veto} = 1"));
        Block("Agent Environment", [.. observed, .. Section("Vars", variables), .. protocol, .. Section("Evolution", evolution)], "Agent");
    }

    // An ISPL agent must have a variable and a line of evolution, even if it has no use for them.
    IEnumerable<string> AgentBody(int template)
    {
        var component = system.Templates[template];
        LocalAction[] actions = [.. system.Steps.SelectMany(step => step.PartsOf(template)).Prepend(LocalAction.Stay).Distinct()];
        var anyTest = InitialValues(template, "").First();
        return
        [
            .. Section("Vars", Declarations(component).DefaultIfEmpty("unused : boolean;")),
            .. ActionsAndProtocol(component, actions, anyTest),
            .. Section("Evolution", component.Evolution(actions).DefaultIfEmpty($"{anyTest.Text} if {anyTest.Text};")),
        ];
    }

    IEnumerable<Condition> InitialValues(int template, string owner) =>
        system.Templates[template].InitialValues(owner).DefaultIfEmpty(new Condition($"{owner}unused = false"));

    Condition IsInitial(int template, string owner) => system.Templates[template].Variables.Length == 0
        ? InitialValues(template, owner).Single()
        : system.Templates[template].IsInitial(owner);

    IEnumerable<string> InitialState(bool hasUnits)
    {
        var shared = Condition.All(
            new($"Environment.{Veto} = 1"),
            hasUnits ? new($"Environment.{LastMover} = {Nobody}") : Condition.True,
            system.Environment?.IsInitial("Environment.") ?? Condition.True);
        var agents = system.Agents.Select(agent => IsInitial(agent.Template, $"{agent.Name}."));
        var lines = agents.Prepend(shared).Select(values => values.Operator == " or " ? $"({values.Text})" : values.Text);
        return lines.Select((values, line) => values + (line < system.Agents.Length ? " and" : ";"));
    }

    void Block(string head, IEnumerable<string> body, string? end = null)
    {
        Lines(0, ["", head]);
        Lines(2, body);
        Lines(0, [$"end {end ?? head}"]);
    }

    void Lines(int indent, IEnumerable<string> lines)
    {
        foreach (string line in lines)
            IsplLimits.CheckLength(text.Append(' ', indent).Append(line).Append('\n').Length);
    }
}
