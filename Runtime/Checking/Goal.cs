using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Checking;

/// <summary>What is to be shown of a model.</summary>
/// <param name="Smallest">The smallest system that it speaks of.</param>
internal abstract record Goal(int[] Smallest)
{
    /// <summary>The propositions that it reads, each once. Keyed ones are left out, since they only look at state.</summary>
    public abstract List<Reading> Readings { get; }

    /// <summary>The levels that the checker needs above the state.</summary>
    public abstract int ReservedLevels { get; }

    /// <summary>It never asks for a run to exist or for all actions to be disabled, so it holds of whatever has fewer runs.</summary>
    public virtual bool IsUniversal => true;

    public abstract bool HasCutoff(TransitionSystem model);
}

internal sealed record FormulaGoal(Sentence Sentence, bool Fair, int[] Smallest) : Goal(Smallest)
{
    public override List<Reading> Readings { get; } =
        [.. Sentence.Readings().Where(reading => reading.Keys.Count == 0)
            .DistinctBy(reading => $"{reading.Component}.{reading.Proposition}")];

    /// <summary>The number of agents, where one size is checked. Only then can a quantifier range over path formulas.</summary>
    public int? Agents { get; init; }

    public override int ReservedLevels => TableauSize.LevelsFor(Sentence, Agents);

    public override bool IsUniversal => !Sentence.Body.Nodes().Exists(node => node is Negation or Deadlock { NegatesText: false });

    public override bool HasCutoff(TransitionSystem model) => Cutoff.Applies(Sentence, model);
}

/// <summary>In every reachable state, some action is enabled.</summary>
internal sealed record DeadlockGoal(int[] Smallest) : Goal(Smallest)
{
    public override List<Reading> Readings => [];

    public override int ReservedLevels => 0;

    public override bool HasCutoff(TransitionSystem model) => Cutoff.Applies(null, model);
}
