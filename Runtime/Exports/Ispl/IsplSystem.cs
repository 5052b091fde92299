using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static System.FormattableString;

namespace PiisDsl.Exports.Ispl;

/// <summary>A unit of weak fairness.</summary>
/// <param name="Moves">The current step is one of its own, and of no smaller unit.</param>
/// <param name="Movers">The names of itself and of the smaller units within it, whose steps serve it too.</param>
internal sealed record IsplUnit(string Name, Condition IsEnabled, Condition Moves, string[] Movers);

/// <summary>One system of a model in the terms of ISPL: its agents, its steps, and what can be said about them.</summary>
internal sealed class IsplSystem
{
    /// <summary>The environment's variable that rules out joint actions which are no step.</summary>
    public const string Veto = "veto";

    /// <summary>The environment's variable that remembers the smallest fairness unit of the latest step.</summary>
    public const string LastMover = "last_mover";

    public const string Nobody = "nobody";

    readonly TransitionSystem model;

    public IsplSystem(TransitionSystem model, IReadOnlyList<ComponentTable> tables, IReadOnlyList<int> sizes)
    {
        this.model = model;
        Shape = model.Shape;
        Steps = new StepBuilder(model, tables).Build();
        IsplLimits.CheckGuards(Steps.Count * tables.Sum(table => (long)table.States.Length));
        Templates = [.. Shape.Templates.Select((template, index) => new IsplComponent(template, tables[index]))];
        if (Shape.Environment is { } shared)
            Environment = new IsplComponent(shared, tables[Shape.EnvironmentIndex], Veto, LastMover);

        var names = new IsplNames();
        Agents = [.. Shape.Templates.SelectMany((template, index) =>
            Enumerable.Range(1, sizes[index]).Select(number => new IsplAgent(names.Take(Invariant($"{template.Name}{number}")), index)))];
    }

    public ModelShape Shape { get; }

    public List<IsplStep> Steps { get; }

    public IsplComponent[] Templates { get; }

    public IsplComponent? Environment { get; }

    public IsplAgent[] Agents { get; }

    /// <summary>Inside the environment: the agents' actions are their parts in the step that it has picked.</summary>
    public Condition IsAStep() => Condition.Any(Steps
        .Select(step => Condition.All(IsPicked(step), step.IsFilled(Agents, Takes, step.Roles)))
        .Prepend(Condition.All([new($"Action = {StepBuilder.Silent}"), .. Agents.Select(agent => Takes(agent, LocalAction.Stay))])));

    public Condition CanMove() => Condition.Any(Steps.Select(IsEnabled));

    public List<IsplUnit> FairnessUnits()
    {
        var names = new IsplNames([Veto, LastMover, Nobody, .. Environment?.Variables.Select(variable => variable.Name) ?? []]);
        var units = new List<IsplUnit>();
        foreach (var agent in Agents)
            AddUnits(agent.Name, agent.Template, step => CanInitiate(agent, step), step => Takes(agent, step.Lead));
        foreach (var steps in Steps.Where(step => step.Action.IsFairSync).GroupBy(step => (step.Action, step.Choice)))
        {
            string name = names.Take(steps.First().Shared.Name);
            units.Add(new(name, Condition.Any(steps.Select(IsEnabled)), Condition.Any(steps.Select(IsPicked)), [name]));
        }

        if (Shape.Environment is not null)
            AddUnits(Shape.Environment.Name, Shape.EnvironmentIndex, IsEnabled, IsPicked);
        return units;

        void AddUnits(string member, int component, Func<IsplStep, Condition> isEnabled, Func<IsplStep, Condition> moves)
        {
            var constraints = model.ConstraintsOf(component).FindAll(unit => Steps.Exists(step => unit.Actions.Contains(step.Action)));
            string[] movers =
                [.. constraints.Select((unit, index) => names.Take(index == 0 ? member : $"{member} {unit.Actions[0].Name}"))];
            foreach (var (index, unit) in constraints.Index())
            {
                var steps = Steps.FindAll(step => unit.Actions.Contains(step.Action));
                var own = steps.Where(step => constraints.FindLastIndex(other => other.Actions.Contains(step.Action)) == index);
                string[] servers = index == 0 ? movers : [movers[index]];
                units.Add(new(movers[index], Condition.Any(steps.Select(isEnabled)), Condition.Any(own.Select(moves)), servers));
            }
        }
    }

    static Condition IsPicked(IsplStep step) => new($"Action = {step.Shared.Name}");

    static Condition Takes(IsplAgent agent, LocalAction part) => new($"{agent.Name}.Action = {part.Name}");

    Condition CanTake(IsplAgent agent, LocalAction part) => Templates[agent.Template].Allows(part, $"{agent.Name}.");

    Condition EnvironmentAllows(IsplStep step) => Environment?.Allows(step.Shared, "Environment.") ?? Condition.True;

    Condition CanInitiate(IsplAgent agent, IsplStep step) =>
        Condition.All(EnvironmentAllows(step), CanTake(agent, step.Lead), OthersAllow(step, agent));

    Condition OthersAllow(IsplStep step, IsplAgent initiator) =>
        step.Action.NeedsPartner || step.Others.Where((part, template) => Templates[template].Allows(part, "") != Condition.True).Any()
            ? step.IsFilled(Array.FindAll(Agents, agent => agent != initiator), CanTake, step.Roles[1..])
            : Condition.True;

    Condition IsEnabled(IsplStep step) => Condition.All(EnvironmentAllows(step), step.IsFilled(Agents, CanTake, step.Roles));
}
