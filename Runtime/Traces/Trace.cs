using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>One reason why a run violates its formula.</summary>
/// <param name="After">The number of the run's steps after which it applies.</param>
/// <param name="Part">The part of the formula that it is about; null for a deadlock.</param>
/// <param name="Text">A sentence, with formula text between backticks.</param>
internal sealed record Finding(int After, Formula? Part, string Text)
{
    /// <summary>The further run that shows it, for a violated K or A.</summary>
    public Trace? Evidence { get; init; }

    /// <summary>For K, the member who cannot tell this state from the last of <see cref="Evidence"/>.</summary>
    public int? Observer { get; init; }
}

/// <summary>A run of a concrete system, finite or ending in a loop, with the reasons why it is a counterexample.</summary>
/// <param name="Prelude">The steps from the initial state to the start of this run, if it branches off another.</param>
/// <param name="LoopStart">The number of steps before the loop. The last step leads back to the state there.</param>
internal sealed record Trace(Roster Roster, IReadOnlyList<Move> Prelude, IReadOnlyList<Move> Moves, int? LoopStart)
{
    /// <summary>In the order of the run.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The part of the formula's text to blame; null for a deadlock or a fault.</summary>
    public TextRange? FailedPart { get; init; }

    /// <summary>The loop is the silent step alone.</summary>
    public bool Stops => LoopStart is not null && Moves[^1].Action is null;

    /// <summary>Each member's local state after so many of the run's steps.</summary>
    public int[] StateAfter(int steps)
    {
        int[] state = new int[Roster.Count];
        foreach (var move in Prelude.Concat(Moves.Take(steps)))
            move.ApplyTo(state);
        return state;
    }
}
