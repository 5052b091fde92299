using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Lemmas;

/// <summary>The state of the runs after one round, by level, and those of them that are meant.</summary>
internal sealed record Snapshot(ulong[] State, ulong Lanes);

/// <summary>Sixty-four random runs of one concrete system at once, each in one bit of every word. They are the same every time.</summary>
internal sealed class RandomWalks
{
    const int Lanes = 64;

    // Each run avoids some steps for a while, and so gets into corners that it would otherwise leave at once: swarm testing.
    const int RoundsPerSubset = 8;
    const int GuessInputs = 13;

    readonly Job job;
    readonly Command[] commands;
    readonly int[] stateLevels;
    readonly int[] choiceLevels;
    readonly ulong[] start;
    readonly ulong[] values;
    ulong seed = 0x9E3779B97F4A7C15;
    int round;

    /// <param name="moves">The steps that the runs take.</param>
    public RandomWalks(GlobalSteps steps, IEnumerable<Part> moves, Job job)
    {
        this.job = job;
        var (bdd, order) = (steps.Bdd, steps.Order);
        stateLevels = order.StateLevels;
        int guesses = order.Population.Shape.SummarisesLists ? GuessInputs : 0;
        choiceLevels = [.. order.Choices.Levels, .. Enumerable.Range(order.Window.End, guesses)];
        commands = [.. moves.Select(part => new Command(bdd, part))];
        values =
            new ulong[commands.Select(command => Math.Max(command.Guard.Nodes.Length, command.Effect.Nodes.Length)).DefaultIfEmpty().Max()];
        start = new ulong[order.Window.End + guesses];
        var random = new Random(0);
        for (int lane = 0; lane < Lanes; lane++)
        {
            bool[] initial = bdd.PickAtRandom(steps.Initial, order.Window.End, random);
            foreach (int level in stateLevels)
                start[level] |= initial[level] ? 1UL << lane : 0;
        }

        State = (ulong[])start.Clone();
    }

    /// <summary>By level.</summary>
    public ulong[] State { get; }

    /// <summary>From now on, the runs start from some earlier states.</summary>
    public void StartFrom(List<Snapshot> snapshots)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            var (state, lanes) = snapshots[(int)(Next() % (ulong)snapshots.Count)];
            int rotation = (int)(Next() % Lanes);
            int source = (rotation + (int)ulong.TrailingZeroCount(ulong.RotateRight(lanes, rotation))) % Lanes;
            foreach (int level in stateLevels)
                start[level] = (start[level] & ~(1UL << lane)) | (((state[level] >> source) & 1) << lane);
        }

        Restart(ulong.MaxValue);
    }

    /// <summary>Offers each run about half of all steps, in a random order. Now and then a run starts over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        job.Spend(commands.Length);
        Restart(Next() & Next() & Next() & Next() & Next());
        bool drawsSubsets = round++ % RoundsPerSubset == 0;
        for (int index = 0; index < commands.Length; index++)
        {
            int other = index + (int)(Next() % (ulong)(commands.Length - index));
            (commands[index], commands[other]) = (commands[other], commands[index]);
            if (drawsSubsets)
                commands[index].Willing = Next() | Next();
            Offer(commands[index]);
        }
    }

    void Restart(ulong lanes)
    {
        int rotation = (int)(Next() % Lanes);
        foreach (int level in stateLevels)
            State[level] = (State[level] & ~lanes) | (ulong.RotateLeft(start[level], rotation) & lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Offer(Command command)
    {
        foreach (int level in choiceLevels)
            State[level] = Next();
        command.Guard.Evaluate(State, values);
        ulong lanes = command.Guard.Output(0, values) & command.Willing & Next();
        if (lanes == 0)
            return;
        command.Effect.Evaluate(State, values);
        for (int index = 0; index < command.Levels.Length; index++)
        {
            ref ulong bit = ref State[command.Levels[index]];
            bit = (bit & ~lanes) | (command.Effect.Output(index, values) & lanes);
        }
    }

    // Marsaglia's xorshift.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    ulong Next()
    {
        seed ^= seed << 13;
        seed ^= seed >> 7;
        return seed ^= seed << 17;
    }

    sealed class Command(BddManager bdd, Part part)
    {
        public Circuit Guard { get; } = WithInputs(bdd.ToCircuit(part.Condition), part);

        public Circuit Effect { get; } =
            WithInputs(bdd.ToCircuit([.. part.Unfolding.Assignments.Select(assignment => assignment.Value)]), part);

        public int[] Levels { get; } = [.. part.Unfolding.Assignments.Select(assignment => assignment.Level)];

        /// <summary>The runs that take it for now.</summary>
        public ulong Willing { get; set; }

        /// <summary>The guesses of a summary share a few random inputs after the state.</summary>
        static Circuit WithInputs(Circuit circuit, Part part)
        {
            int end = part.Group.Layout.Order.Window.End;
            foreach (ref var node in circuit.Nodes.AsSpan(1))
                node.Level = node.Level < end ? node.Level : end + (node.Level % GuessInputs);
            return circuit;
        }
    }
}
