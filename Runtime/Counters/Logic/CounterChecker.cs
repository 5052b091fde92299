using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>Finds the nodes of a complete graph behind which some real state may violate a part of a sentence.</summary>
internal sealed class CounterChecker(CounterGraph graph, PresentState present)
{
    readonly Abstraction abstraction = graph.Abstraction;
    readonly Dictionary<Formula, bool[]> known = [];
    readonly Dictionary<Formula, PathProduct> products = [];

    /// <summary>By node. For a path formula: some path from there may violate it.</summary>
    public bool[] Violating(Formula formula) => known.TryGetValue(formula, out bool[]? nodes) ? nodes : known[formula] = Compute(formula);

    /// <summary>
    /// Continues a run with the steps that may violate a formula from its last node on, as far as one path can show that.
    /// </summary>
    public AbstractRun Explain(Formula formula, AbstractRun run)
    {
        if (formula is AllPaths all)
            return Explain(all.Body, run);
        if (!formula.IsStateFormula)
            run = products[formula].Continue(run);
        if (run.Loop is not null || formula is not (Junction or Temporal))
            return run;

        var parts = formula.IsStateFormula ? formula.Children() : formula.Nodes(part => part.IsStateFormula);
        var culprit = parts.FirstOrDefault(part => part.IsStateFormula && SpeaksOfPaths(part) && Violating(part)[run.Last.Index]);
        return culprit is null ? run : Explain(culprit, run);
    }

    static bool SpeaksOfPaths(Formula formula) => formula.Nodes(part => part is Knows).Exists(part => part is Temporal);

    bool[] Compute(Formula formula) => formula switch
    {
        Constant or Literal or Deadlock or Quantifier => Select(node => present.MayViolate(formula, node)),
        Knows knows => ConsidersPossible(abstraction.PlaceOf(abstraction.Named[knows.Variable]), Violating(knows.Body)),
        AllPaths all => Violating(all.Body),
        Junction { IsStateFormula: true } junction => Combine(junction),
        Junction or Temporal => (products[formula] = new PathProduct(graph, formula, Violating)).Violating,
        _ => throw formula.Unexpected(),
    };

    bool[] Select(Func<Node, bool> test) => [.. graph.Nodes.Select(test)];

    bool[] Combine(Junction junction)
    {
        bool[][] operands = [.. junction.Operands.Select(Violating)];
        return junction is Conjunction
            ? Select(node => Array.Exists(operands, operand => operand[node.Index]))
            : Select(node => Array.TrueForAll(operands, operand => operand[node.Index]));
    }

    bool[] ConsidersPossible(int observer, bool[] possible)
    {
        var sights = new LocalStates();
        int[] sightOf = [.. graph.Nodes.Select(node => sights.Add(SeenBy(observer, node.Census)))];
        bool[] isDoubtful = new bool[sights.Count];
        foreach (var node in graph.Nodes)
            isDoubtful[sightOf[node.Index]] |= possible[node.Index];
        return Select(node => isDoubtful[sightOf[node.Index]]);
    }

    /// <summary>
    /// What is the same in any two states of one system that an agent cannot tell apart. That includes the system's size.
    /// </summary>
    long?[] SeenBy(int observer, Census census)
    {
        abstraction.Meter.Spend(1);
        int[] totals = new int[abstraction.Shape.Templates.Count];
        for (int place = abstraction.Pinned.Length; place < census.Places; place++)
        {
            int template = abstraction.ComponentOf(census.Locals[place]);
            totals[template] = abstraction.Precision.Add(totals[template], census.Counts[place]);
        }

        var own = Seen(census.Locals[observer], field => !field.IsHidden);
        var shared = Seen(census.Locals[Abstraction.Environment], field => field.IsVisible);
        return [.. own, .. shared, .. totals];
    }

    // Whether an unpinned agent has a place of its own depends on fields that the observer may not see.
    IEnumerable<long?> Seen(int local, Predicate<Member> isSeen)
    {
        long?[] values = abstraction.ValuesOf(local);
        for (int index = 0; index < values.Length; index++)
        {
            var field = abstraction.Shape.Component(abstraction.ComponentOf(local)).Fields[index];
            bool isUnpinned = field.Domain.IsReference && values[index] >= abstraction.Pinned.Length;
            if (isSeen(field))
                yield return isUnpinned ? Abstraction.Somebody : values[index];
        }
    }
}
