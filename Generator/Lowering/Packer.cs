using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>A procedure that is called from outside.</summary>
/// <param name="SpillHolders">The registers that must be null when it starts.</param>
internal sealed record Entry(ISymbol Member, IReadOnlyList<int> Parameters, Code Body, IReadOnlyList<int> SpillHolders);

/// <summary>Makes the procedures of a program from its entries, with nothing that they do not use.</summary>
internal sealed class Packer(Linker linker)
{
    const int DeepestInlining = 4;
    const int SimplifyingPasses = 2;

    readonly Dictionary<int, int> procedureNumbers = [];
    readonly Dictionary<RegisterGroup, int> sharedRegisters = [];
    readonly Dictionary<RegisterGroup, int> ownRegisters = [];
    int nextRegister;

    /// <summary>The entries in their order, then what they call.</summary>
    public List<Procedure> Procedures { get; } = [];

    /// <summary>The member behind each procedure.</summary>
    public List<ISymbol> Members { get; } = [];

    public int RegisterCount { get; private set; }

    public void Pack(IReadOnlyList<Entry> entries)
    {
        var calls = CountCalls(entries.Select(entry => entry.Body));
        List<Code> bodies = [.. entries.Select(entry => Inline(entry.Body, calls, 0))];
        var callees = CountCalls(bodies).Keys.OrderBy(id => id).Select(id => linker.Procedures[id]).ToList();
        foreach (var callee in callees)
        {
            procedureNumbers.Add(callee.Id, bodies.Count);
            bodies.Add(callee.Body!);
        }

        for (int pass = 0; pass < SimplifyingPasses; pass++)
            bodies = Simplifier.Simplify(bodies, linker.Registers);

        // No entry calls another, so the registers that only entries use may overlap.
        var called = callees.Zip(bodies.Skip(entries.Count), (callee, body) =>
            Number(callee.Member, callee.Parameters, body, sharedRegisters)).ToList();
        int sharedCount = nextRegister;
        for (int index = 0; index < entries.Count; index++)
        {
            ownRegisters.Clear();
            nextRegister = sharedCount;
            Procedures.Add(Number(entries[index].Member, entries[index].Parameters, bodies[index], ownRegisters));
        }

        Procedures.AddRange(called.Zip(callees, (procedure, callee) => procedure with { Locals = LocalsOf(callee) }));
        Members.AddRange(entries.Select(entry => entry.Member).Concat(callees.Select(callee => callee.Member)));
    }

    /// <summary>For each procedure that the code can reach, the number of places that call it.</summary>
    Dictionary<int, int> CountCalls(IEnumerable<Code> roots)
    {
        var calls = new Dictionary<int, int>();
        var pending = new Stack<Code>(roots);
        while (pending.Count > 0)
        {
            foreach (var invoke in pending.Pop().SelfAndDescendants().OfType<Invoke>())
            {
                if (!calls.TryGetValue(invoke.Procedure, out int earlier))
                    pending.Push(linker.Procedures[invoke.Procedure].Body!);
                calls[invoke.Procedure] = earlier + 1;
            }
        }

        return calls;
    }

    // A procedure that only an entry calls, and at one place, is not recursive.
    Code Inline(Code code, Dictionary<int, int> calls, int depth)
    {
        code = code.Map(child => Inline(child, calls, depth));
        if (code is not Invoke invoke || calls[invoke.Procedure] > 1 || depth == DeepestInlining)
            return code;
        var callee = linker.Procedures[invoke.Procedure];
        return Marked(InOrder([.. callee.Take(invoke), Inline(callee.Body!, calls, depth + 1)]), invoke.Mark);
    }

    Procedure Number(ISymbol member, IReadOnlyList<int> parameters, Code body, Dictionary<RegisterGroup, int> numbers)
    {
        var numbered = parameters.Select(NumberOf).ToValueList();
        return new Procedure(member.KnownName(), numbered, ValueList<int>.Empty, Renumber(body));

        Code Renumber(Code code) => code.Map(Renumber) switch
        {
            Load { Place: Register register } load => load with { Place = register with { Index = NumberOf(register.Index) } },
            Store { Place: Register register } store => store with { Place = register with { Index = NumberOf(register.Index) } },
            Sweep sweep => sweep with { Register = NumberOf(sweep.Register) },
            Scan scan => scan with { Registers = scan.Registers.Select(NumberOf).ToValueList() },
            Invoke invoke => invoke with { Procedure = procedureNumbers[invoke.Procedure] },
            var other => other,
        };

        int NumberOf(int register)
        {
            var group = linker.Registers[register];
            if (!sharedRegisters.TryGetValue(group, out int first) && !numbers.TryGetValue(group, out first))
            {
                numbers.Add(group, first = nextRegister);
                nextRegister += Math.Max(group.Layout.Width, 1);
                RegisterCount = Math.Max(RegisterCount, nextRegister);
            }

            return first + register - group.First;
        }
    }

    ValueList<int> LocalsOf(LoweredMethod callee) => callee.Locals.Where(sharedRegisters.ContainsKey)
        .SelectMany(group => Enumerable.Range(sharedRegisters[group], group.Layout.Width)).ToValueList();
}
