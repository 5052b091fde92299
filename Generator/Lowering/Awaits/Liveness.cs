using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// Finds the registers that are still needed at each suspension. Roslyn's data flow would not do: it knows neither the values that an
/// expression leaves half computed nor which override an await runs. The sets that it passes around are never changed.
/// </summary>
internal sealed class Liveness(Linker linker, Allowance visits)
{
    readonly Dictionary<int, HashSet<int>> afterBlock = new() { [Suspension.Refusal] = [] };
    readonly Dictionary<int, (HashSet<int> Reads, HashSet<int> Overwrites)> summaries = [];

    /// <summary>By the number of the suspension.</summary>
    public Dictionary<int, HashSet<int>> AtSuspension { get; } = [];

    /// <summary>The registers that are needed before some code, given those that are needed after it.</summary>
    public HashSet<int> Before(Code code, HashSet<int> after)
    {
        visits.Spend(1 + (after.Count / Limits.RegistersPerVisit));
        switch (code)
        {
            case Exit when Suspension.IndexOf(code) is { } index:
                return AtSuspension[index] = after;
            case Exit exit:
                return afterBlock[exit.Label];
            case Throw or GiveUp:
                return [];
            case Conditional choice:
                return BeforeTest(choice.Test, Before(choice.WhenTrue, after), Before(choice.WhenFalse, after));
            case Block block:
                var outer = afterBlock.TryGetValue(block.Label, out var known) ? known : [];
                afterBlock[block.Label] = after;
                var live = Before(block.Body, after);
                afterBlock[block.Label] = outer;
                return live;
            case Loop loop:
                return BeforeRounds(loop.Body, []);
            case Sweep sweep:
                return BeforeAll(sweep.Except, [.. BeforeRounds(sweep.Body, after).Where(register => register != sweep.Register)]);
            case Scan scan:
                return [.. BeforeRounds(scan.Body, after).Except(scan.Registers)];
            case Load { Place: Register register }:
                return BeforeAll(code.Children(), [.. after, .. CellsOf(register)]);
            case Store { Place: Register { Offset: null } register } store:
                return Before(store.Value, [.. after.Where(other => other != register.Index)]);
            case Invoke invoke:
                var (reads, overwrites) = SummaryOf(invoke);
                return BeforeAll(invoke.Arguments, [.. after.Except(overwrites), .. reads]);
            default:
                return BeforeAll(code.Children(), after);
        }
    }

    IEnumerable<int> CellsOf(Register register) => linker.Registers.CellsAt(register);

    HashSet<int> BeforeAll(IReadOnlyList<Code> codes, HashSet<int> after) =>
        codes.Reverse().Aggregate(after, (live, code) => Before(code, live));

    HashSet<int> BeforeRounds(Code body, HashSet<int> live)
    {
        for (int count = -1; count < live.Count;)
            (count, live) = (live.Count, [.. live, .. Before(body, live)]);
        return live;
    }

    // A pattern sets its variables only where it matches, and only there are they read.
    HashSet<int> BeforeTest(Code test, HashSet<int> whenTrue, HashSet<int> whenFalse) => test switch
    {
        Number known => known.Value == 1 ? whenTrue : whenFalse,
        Conditional inner =>
            BeforeTest(inner.Test, BeforeTest(inner.WhenTrue, whenTrue, whenFalse), BeforeTest(inner.WhenFalse, whenTrue, whenFalse)),
        Sequence { Items: [.., var last] items } => BeforeAll([.. items.Take(items.Count - 1)], BeforeTest(last, whenTrue, whenFalse)),
        _ when Negated(test) is { } opposite => BeforeTest(opposite, whenFalse, whenTrue),
        _ => Before(test, [.. whenTrue, .. whenFalse]),
    };

    /// <summary>The registers of others that a call may read before it sets them, and those that it surely sets.</summary>
    (HashSet<int> Reads, HashSet<int> Overwrites) SummaryOf(Invoke invoke)
    {
        if (summaries.TryGetValue(invoke.Procedure, out var summary))
            return summary;

        var callee = linker.Procedures[invoke.Procedure];
        var called = linker.CalledBy(invoke);
        var nodes = called.SelectMany(procedure => procedure.Body!.SelfAndDescendants()).ToList();
        visits.Spend(nodes.Count);
        HashSet<int> loaded = [.. nodes.OfType<Load>().Select(load => load.Place).OfType<Register>().SelectMany(CellsOf).Where(IsForeign)];
        HashSet<int> stored = [.. nodes.OfType<Store>().Select(store => store.Place).OfType<Register>().SelectMany(CellsOf)];

        // This is what a recursive call gets, and what a long chain of calls makes do with.
        summaries[invoke.Procedure] = (loaded, callee.Result is { } result ? [.. linker.Registers[result.Starts[0].Index].Indexes] : []);
        if (called.Count > Limits.Chain)
            return summaries[invoke.Procedure];
        var reads = Before(callee.Body!, []).Where(IsForeign);
        var overwrites = stored.Except(Before(callee.Body!, stored));
        return summaries[invoke.Procedure] = ([.. reads], [.. overwrites]);

        bool IsForeign(int register) => linker.Registers[register].Owner is not { } owner || !called.Contains(owner);
    }
}
