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

    /// <summary>Some procedures and all that they call, however indirectly.</summary>
    public HashSet<int> Reachable(IEnumerable<int?> entries)
    {
        var seen = new HashSet<int>(entries.OfType<int>());
        var pending = new Stack<int>(seen);
        while (pending.Count > 0)
        {
            foreach (var call in Procedures[pending.Pop()].Body.SelfAndDescendants().OfType<Invoke>())
            {
                if (seen.Add(call.Procedure))
                    pending.Push(call.Procedure);
            }
        }

        return seen;
    }
}
