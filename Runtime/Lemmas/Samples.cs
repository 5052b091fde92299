using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Lemmas;

/// <summary>
/// Reachable states of one concrete system, against which guesses about views are tried. No proof rests on them: they only decide which
/// lemmas are worth an attempt. Each round of the walks gives 64 of them.
/// </summary>
internal sealed class Samples
{
    const int RoundsPerBlock = 64;
    const int FirstBlocks = 4;
    const int MostRounds = 16_384;

    readonly CubeSpace view;
    readonly CubeSpace system;
    readonly RandomWalks walks;
    readonly Job job;
    readonly List<Embedding> embeddings;
    readonly List<ulong[]> rounds = [];
    readonly Dictionary<Constraint, SampleColumn> columns = [];
    readonly Dictionary<Constraint, SampleColumn[]> columnsByEmbedding = [];
    readonly ulong[] common = new ulong[RoundsPerBlock];

    public Samples(CubeSpace view, GlobalSteps steps, RandomWalks walks, Job job)
    {
        this.job = job;
        this.view = view;
        system = view.For(steps.Members.Layout);
        this.walks = walks;
        embeddings = Embedding.All(view, system.Layout);
        for (int block = 0; block < FirstBlocks; block++)
            TakeBlock();
    }

    public int Rounds => rounds.Count;

    /// <summary>
    /// Takes more samples, unless there are as many as it keeps: from those that meet the rarest of some cubes, if any does.
    /// </summary>
    public void ExploreFrom(List<Cube> cubes)
    {
        if (rounds.Count >= MostRounds)
            return;
        if (cubes.Select(Meeting).Where(found => found.Count > 0).MinBy(found => found.Count) is { } starts)
            walks.StartFrom(starts);
        TakeBlock();
    }

    /// <summary>A column for each way to pick a view from a sample.</summary>
    public SampleColumn[] ColumnsOf(Constraint constraint)
    {
        if (!columnsByEmbedding.TryGetValue(constraint, out var found))
            columnsByEmbedding[constraint] = found = [.. embeddings.Select(embedding => ColumnOf(constraint, embedding))];
        return found;
    }

    /// <summary>Whether some view of some sample, from a round on, is in a cube.</summary>
    public bool Meet(Cube cube, int firstRound = 0) => Meet(Array.ConvertAll(cube.Constraints, ColumnsOf), firstRound);

    /// <summary>The same for constraints that are given by their columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Meet(SampleColumn[][] constraints, int firstRound = 0)
    {
        for (int first = firstRound; first < rounds.Count; first += RoundsPerBlock)
        {
            for (int embedding = 0; embedding < embeddings.Count; embedding++)
            {
                job.Spend(1);
                if (Intersect(constraints, embedding, first))
                    return true;
            }
        }

        return false;
    }

    void TakeBlock()
    {
        for (int round = 0; round < RoundsPerBlock; round++)
        {
            rounds.Add((ulong[])walks.State.Clone());
            walks.Advance();
        }
    }

    /// <summary>For each round that has any, the samples with a view in a cube.</summary>
    List<Snapshot> Meeting(Cube cube)
    {
        var found = new List<Snapshot>();
        var constraints = Array.ConvertAll(cube.Constraints, ColumnsOf);
        for (int first = 0; first < rounds.Count; first += RoundsPerBlock)
        {
            for (int embedding = 0; embedding < embeddings.Count; embedding++)
            {
                for (int round = Intersect(constraints, embedding, first) ? 0 : RoundsPerBlock; round < RoundsPerBlock; round++)
                {
                    if (common[round] != 0)
                        found.Add(new Snapshot(rounds[first + round], common[round]));
                }
            }
        }

        return found;
    }

    /// <summary>
    /// Leaves in <see cref="common"/> the samples of one block that meet all constraints, and says whether there are any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    bool Intersect(SampleColumn[][] constraints, int embedding, int first)
    {
        var left = MemoryMarshal.Cast<ulong, Vector<ulong>>(common.AsSpan());
        left.Fill(Vector<ulong>.AllBitsSet);
        foreach (var constraint in constraints)
        {
            var right = MemoryMarshal.Cast<ulong, Vector<ulong>>(constraint[embedding].Slice(rounds, first, RoundsPerBlock));
            var any = Vector<ulong>.Zero;
            for (int index = 0; index < left.Length; index++)
            {
                left[index] &= right[index];
                any |= left[index];
            }

            if (any == Vector<ulong>.Zero)
                return false;
        }

        return true;
    }

    SampleColumn ColumnOf(Constraint constraint, Embedding embedding)
    {
        var (groupLayout, bdd) = (system.Layout, system.Layout.Order.Bdd);
        if (constraint.Slot >= view.Variables.Length)
            return ColumnOf(system.Differences!.Carry(constraint, view.Differences!, slot => embedding.SlotOf(slot, groupLayout))!.Value);
        var variable = view.Variables[constraint.Slot];
        int agent = embedding.AgentOf(variable.Agent);
        ulong mask = variable.IsReference ? embedding.FromView(constraint.Mask) : constraint.Mask;

        // What a view keeps as state about neighbours is constant in the system.
        if (variable.Block.Layout.FactAt(variable.Field) is { } fact)
        {
            long? value = groupLayout.FactOf(fact, agent).ValueAt([]);
            long bit = variable.IsReference ? (value + CubeSpace.FirstAgentValue) ?? CubeSpace.NullValue : value.GetValueOrDefault();
            return new SampleColumn(bdd.ToCircuit(((mask >> (int)bit) & 1) == 0 ? bdd.False : bdd.True));
        }

        return ColumnOf(new Constraint(embedding.SlotOf(constraint.Slot, groupLayout), mask));
    }

    SampleColumn ColumnOf(Constraint inSystem)
    {
        if (!columns.TryGetValue(inSystem, out var column))
            columns[inSystem] = column = new SampleColumn(system.Layout.Order.Bdd.ToCircuit(system.ToDiagram(inSystem)));
        return column;
    }
}
