using PiisDsl.Execution;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>One reason why a run violates its formula.</summary>
/// <param name="After">The number of the run's steps after which it applies.</param>
/// <param name="Part">The part of the formula that it is about; null for a deadlock.</param>
/// <param name="Text">A sentence, with formula text between backticks.</param>
internal sealed record Finding(int After, Formula? Part, string Text)
{
    /// <summary>The further run that shows it, for a violated K, C or A.</summary>
    public Trace? Evidence { get; init; }

    /// <summary>For K and C, the member who cannot tell this state from the last of <see cref="Evidence"/>.</summary>
    public int? Observer { get; init; }

    /// <summary>It shows for one more state what another finding shows. Reports leave it out.</summary>
    public bool IsRepetition { get; init; }
}

/// <summary>A run of a concrete system, finite or ending in a loop, with the reasons why it is a counterexample.</summary>
/// <param name="LoopStart">The number of steps before the loop. The last step leads back to the state there.</param>
internal sealed record Trace(Roster Roster, Origin Origin, IReadOnlyList<Move> Moves, int? LoopStart)
{
    /// <summary>In the order of the run.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IEnumerable<Finding> ShownFindings => Findings.Where(finding => !finding.IsRepetition);

    /// <summary>The agents for which the formula's variables stand.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    /// <summary>The part of the formula's text to blame; null for a deadlock or a fault.</summary>
    public TextRange? FailedPart { get; init; }

    /// <summary>It was found among fewer agents, whom the others copy, so it may not be the shortest.</summary>
    public bool IsCopied { get; init; }

    /// <summary>The actions that its loop passes over, although it is fair.</summary>
    public IReadOnlyList<Starvation> Starved { get; init; } = [];

    /// <summary>The loop is the silent step alone.</summary>
    public bool Stops => LoopStart is not null && Moves[^1].Action is null;

    /// <summary>The step numbers for a report, from 0 for the start. Of a very long run, only its ends and what matters.</summary>
    public IEnumerable<int> StepsToShow(int most)
    {
        var explained = ShownFindings.Select(finding => finding.After).ToHashSet();
        int atEachEnd = Moves.Count <= most ? Moves.Count : most / 4;
        return Enumerable.Range(0, Moves.Count + 1).Where(step =>
            step <= atEachEnd || step > Moves.Count - atEachEnd || step == LoopStart || explained.Contains(step));
    }

    /// <summary>The origin of a run that branches off after so many of this one's steps.</summary>
    public Origin OriginAfter(int steps) => Origin with { Prelude = [.. Origin.Prelude, .. Moves.Take(steps)] };

    /// <summary>Each member's local state after so many of the run's steps.</summary>
    public int[] StateAfter(int steps)
    {
        int[] state = [.. Origin.Initial];
        foreach (var move in Origin.Prelude.Concat(Moves.Take(steps)))
            move.ApplyTo(state);
        return state;
    }
}
