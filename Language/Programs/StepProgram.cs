namespace PiisDsl.Language.Programs;

/// <param name="Parameters">The registers that take the arguments.</param>
/// <param name="Locals">The registers, parameters included, that a recursive call saves and restores.</param>
internal sealed record Procedure(string Name, ValueList<int> Parameters, ValueList<int> Locals, Code Body);

/// <summary>The procedures behind one routine. Both take its choices and then its agents, and give 0 or 1.</summary>
/// <param name="Guard">Null if the routine has none.</param>
internal sealed record RoutineEntry(int? Guard, int Body)
{
    public int? ProcedureOf(Models.Callee callee) => callee == Models.Callee.Guard ? Guard : Body;
}

/// <summary>The ways into the program for one component, parallel to its shape. Null stands for code that was not lowered.</summary>
/// <param name="Constructor">Sets every field as <c>new()</c> does.</param>
internal sealed record ComponentEntries(int? Constructor, ValueList<RoutineEntry?> Routines, ValueList<int?> Propositions);

/// <summary>The behaviour of one model as plain data.</summary>
/// <param name="Registers">How many registers the procedures use.</param>
/// <param name="Components">In the order of <see cref="Models.ModelShape.Component"/>.</param>
internal sealed record StepProgram(int Registers, ValueList<Procedure> Procedures, ValueList<ComponentEntries> Components)
{
    public ValueList<SourceMark> Marks { get; init; } = ValueList<SourceMark>.Empty;

    /// <summary>All nodes that some code can run.</summary>
    public IEnumerable<Code> RunBy(Code code)
    {
        var called = Reachable([], [.. code.SelfAndDescendants().OfType<Invoke>().Select(call => call.Procedure)]);
        return called.Select(procedure => Procedures[procedure].Body).Prepend(code).SelectMany(CodeTree.SelfAndDescendants);
    }

    /// <summary>The procedures of some routines, some others, and all that they call, however indirectly.</summary>
    public HashSet<int> Reachable(IEnumerable<RoutineEntry?> routines, List<int> others)
    {
        List<int> pending = [.. others];
        foreach (var routine in routines.OfType<RoutineEntry>())
        {
            pending.Add(routine.Guard ?? routine.Body);
            pending.Add(routine.Body);
        }

        var seen = new HashSet<int>();
        for (int index = 0; index < pending.Count; index++)
        {
            var code = seen.Add(pending[index]) ? Procedures[pending[index]].Body.SelfAndDescendants() : [];
            foreach (var call in code.OfType<Invoke>())
                pending.Add(call.Procedure);
        }

        return seen;
    }
}
