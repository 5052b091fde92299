using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Execution;

/// <summary>A state of a component, and the environment's if the routine takes that, by their numbers.</summary>
internal readonly record struct Situation(int State, int Environment);

/// <summary>What one proposition gives in one state.</summary>
internal readonly record struct Label(int State, long? Value, bool Faults);

/// <summary>
/// What has been found of one component by running it. Everything here only grows. The arrays go by routine or proposition.
/// </summary>
internal sealed class DemandTable(ComponentShape shape)
{
    public LocalStates States { get; } = new();

    public List<Row>[] Rows { get; } = [.. shape.Routines.Select(_ => new List<Row>())];

    /// <summary>Where the routine has been run with every choice, so that a call without a row is disabled.</summary>
    public List<Situation>[] Situations { get; } = [.. shape.Routines.Select(_ => new List<Situation>())];

    public HashSet<Situation>[] IsVisited { get; } = [.. shape.Routines.Select(_ => new HashSet<Situation>())];

    public List<Label>[] Labels { get; } = [.. shape.Propositions.Select(_ => new List<Label>())];
}
