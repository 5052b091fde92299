using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>
/// Says where on one run a path formula is violated. Position p is the state after p steps. On a finite run, only what the run itself
/// shows counts as a violation.
/// </summary>
internal sealed class RunValuation(Trace trace, Func<Formula, int, bool> violatesStateFormula)
{
    readonly Dictionary<Formula, bool[]> known = [];

    // The last step of a loop leads to a position that is already there.
    readonly int positions = trace.Moves.Count + (trace.LoopStart is null ? 1 : 0);

    public bool Violates(Formula formula, int position) =>
        formula.IsStateFormula ? violatesStateFormula(formula, position) : Violations(formula)[position];

    /// <summary>The positions from one onward, each once.</summary>
    public IEnumerable<int> From(int position)
    {
        int loopStart = Math.Min(trace.LoopStart ?? position, position);
        return Enumerable.Range(position, positions - position).Concat(Enumerable.Range(loopStart, position - loopStart));
    }

    bool[] Violations(Formula formula)
    {
        if (known.TryGetValue(formula, out bool[]? violated))
            return violated;
        known[formula] = violated = new bool[positions];

        // A loop can violate U by going round forever, but not R. The first pass settles the loop's start, the second all else.
        bool next = trace.LoopStart is not null && formula is Until;
        for (int pass = trace.LoopStart is null ? 1 : 0; pass < 2; pass++)
        {
            for (int position = positions - 1; position >= 0; position--)
            {
                next = violated[position] = formula switch
                {
                    Until until => Violates(until.Right, position) && (next || Violates(until.Left, position)),
                    Release release => Violates(release.Right, position) || (next && Violates(release.Left, position)),
                    Conjunction both => both.Operands.Any(operand => Violates(operand, position)),
                    Disjunction either => either.Operands.All(operand => Violates(operand, position)),
                    _ => throw formula.Unexpected(),
                };
            }

            next = violated[trace.LoopStart ?? 0];
        }

        return violated;
    }
}
