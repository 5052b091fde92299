using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Lemmas;

/// <summary>
/// Reachable states of one concrete system, against which guesses about views are tried. No proof rests on them: they only decide which
/// lemmas are worth an attempt.
/// </summary>
internal sealed class Samples
{
    const int FirstRounds = 256;
    const int MostRounds = 8192;

    readonly CubeSpace view;
    readonly CubeSpace system;
    readonly Job job;
    readonly RandomWalks walks;
    readonly List<Embedding> embeddings;
    readonly List<ulong[]> states = [];
    readonly Dictionary<(int Agent, int Field, ulong Mask), ulong[]> columns = [];
    readonly Dictionary<Constraint, ulong[][]> columnsByEmbedding = [];

    public Samples(CubeSpace view, LinkedSteps steps, Job job)
    {
        this.view = view;
        this.job = job;
        system = new CubeSpace(steps.Members.Lineup);
        walks = new RandomWalks(steps);
        embeddings = Embedding.All(view, system.Lineup);
        TakeMore();
    }

    /// <summary>Doubles the samples, unless there are as many as it keeps.</summary>
    public bool TakeMore()
    {
        if (states.Count >= MostRounds)
            return false;
        for (int rounds = Math.Max(FirstRounds, states.Count); rounds > 0; rounds--)
        {
            states.Add((ulong[])walks.State.Clone());
            walks.Advance();
            if (rounds % FirstRounds == 0)
                job.Checkpoint();
        }

        columns.Clear();
        columnsByEmbedding.Clear();
        return true;
    }

    /// <summary>For each way to pick a view from a sample, a bit for each sample that says whether that view meets the constraint.</summary>
    public ulong[][] ColumnsOf(Constraint constraint)
    {
        if (!columnsByEmbedding.TryGetValue(constraint, out ulong[][]? found))
            columnsByEmbedding[constraint] = found = [.. embeddings.Select(embedding => ColumnOf(constraint, embedding))];
        return found;
    }

    public bool Meet(Cube cube) => Meet([.. cube.Constraints.Select(ColumnsOf)]);

    /// <summary>Whether some view of some sample meets all of some constraints, given by their columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Meet(ReadOnlySpan<ulong[][]> constraints)
    {
        Span<ulong> common = stackalloc ulong[FirstRounds];
        for (int first = 0; first < states.Count; first += FirstRounds)
        {
            for (int embedding = 0; embedding < embeddings.Count; embedding++)
            {
                common.Fill(ulong.MaxValue);
                foreach (ulong[][] constraint in constraints)
                    Intersect(common, constraint[embedding].AsSpan(first, FirstRounds));
                if (common.ContainsAnyExcept(0UL))
                    return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Intersect(Span<ulong> common, ReadOnlySpan<ulong> column)
    {
        var left = MemoryMarshal.Cast<ulong, Vector<ulong>>(common);
        var right = MemoryMarshal.Cast<ulong, Vector<ulong>>(column);
        for (int index = 0; index < left.Length; index++)
            left[index] &= right[index];
    }

    ulong[] ColumnOf(Constraint constraint, Embedding embedding)
    {
        var variable = view.Variables[constraint.Slot];
        var key = (embedding.AgentOf(variable.Agent), variable.Field, variable.IsReference ? embedding.FromView(constraint.Mask) : constraint.Mask);
        if (!columns.TryGetValue(key, out ulong[]? column))
            columns[key] = column = Evaluate(ConditionOf(variable, key.Item1, key.Item3));
        return column;
    }

    // What a view keeps as state about neighbours is constant in the system.
    Diagram ConditionOf(FieldVariable variable, int agent, ulong mask)
    {
        var lineup = system.Lineup;
        if (variable.Seat.Layout.FactAt(variable.Field) is not { } fact)
            return system.ToDiagram(new Constraint(lineup.SlotOf(agent, variable.Field), mask));
        long? value = lineup.FactOf(fact, agent).ValueAt([]);
        long bit = !variable.IsReference ? value.GetValueOrDefault() : (value + CubeSpace.FirstAgentValue) ?? CubeSpace.NullValue;
        return ((mask >> (int)bit) & 1) == 0 ? lineup.Order.Bdd.False : lineup.Order.Bdd.True;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    ulong[] Evaluate(Diagram condition)
    {
        var circuit = condition.Manager.ToCircuit(condition);
        ulong[] values = new ulong[circuit.Nodes.Length];
        ulong[] column = new ulong[states.Count];
        for (int round = 0; round < column.Length; round++)
        {
            circuit.Evaluate(states[round], values);
            column[round] = circuit.Output(0, values);
        }

        return column;
    }
}
