using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static System.FormattableString;

namespace PiisDsl.Exports.Ispl;

/// <summary>A fairness unit: a name for it, when it could take a step, and when the current step is one of its own.</summary>
internal sealed record FairnessUnit(string Name, Condition IsEnabled, Condition Moves);

/// <summary>One system of a model in the terms of ISPL: its agents, its steps, and what can be said about them.</summary>
internal sealed class IsplSystem
{
    /// <summary>The environment's variable that rules out joint actions which are no step.</summary>
    public const string Veto = "veto";

    /// <summary>The environment's variable that remembers the fairness unit of the latest step.</summary>
    public const string LastMover = "last_mover";

    public const string Nobody = "nobody";

    public IsplSystem(LinkedModel model, IReadOnlyList<ComponentTable> tables, IReadOnlyList<int> sizes)
    {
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
        .Select(step => Condition.All(IsPicked(step), step.IsCast(Agents, Takes)))
        .Prepend(Condition.All([new($"Action = {StepBuilder.Silent}"), .. Agents.Select(agent => Takes(agent, LocalAction.Stay))])));

    public Condition CanMove() => Condition.Any(Steps.Select(IsEnabled));

    public IEnumerable<FairnessUnit> FairnessUnits()
    {
        var names = new IsplNames([Veto, LastMover, Nobody, .. Environment?.Variables.Select(variable => variable.Name) ?? []]);
        var obliged = Steps.Where(step => !step.Action.IsOptional).ToList();
        foreach (var agent in Agents)
        {
            var own = obliged.FindAll(step => step.Action.Owner == agent.Template);
            var enabled = own.Select(step => Condition.All(EnvironmentAllows(step), CanTake(agent, step.Lead!), OthersAllow(step, agent)));
            var moves = own.Select(step => Takes(agent, step.Lead!));
            if (own.Count > 0)
                yield return new(names.Take(agent.Name), Condition.Any(enabled), Condition.Any(moves));
        }

        var joint = obliged.Where(step => step.Lead is null).GroupBy(step => step.Action.IsSync ? (step.Action, step.Choice) : default);
        foreach (var steps in joint)
        {
            string name = names.Take(steps.First().Action.IsSync ? steps.First().Shared.Name : Shape.Environment!.Name);
            yield return new(name, Condition.Any(steps.Select(IsEnabled)), Condition.Any(steps.Select(IsPicked)));
        }
    }

    static Condition IsPicked(IsplStep step) => new($"Action = {step.Shared.Name}");

    static Condition Takes(IsplAgent agent, LocalAction part) => new($"{agent.Name}.Action = {part.Name}");

    Condition CanTake(IsplAgent agent, LocalAction part) => Templates[agent.Template].Allows(part, $"{agent.Name}.");

    Condition EnvironmentAllows(IsplStep step) => Environment?.Allows(step.Shared, "Environment.") ?? Condition.True;

    Condition OthersAllow(IsplStep step, IsplAgent initiator) =>
        step.Action.NeedsPartner || step.Others.Where((part, template) => Templates[template].Allows(part, "") != Condition.True).Any()
            ? step.IsCast(Array.FindAll(Agents, agent => agent != initiator), CanTake, needsLead: false)
            : Condition.True;

    Condition IsEnabled(IsplStep step) => Condition.All(EnvironmentAllows(step), step.IsCast(Agents, CanTake));
}
