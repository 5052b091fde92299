using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Lemmas;

/// <summary>Sixty-four random runs of one concrete system at once, each in one bit of every word. They are the same every time.</summary>
internal sealed class RandomWalks
{
    const int Lanes = 64;

    // Each run avoids some steps for a while, and so gets into corners that it would otherwise leave at once.
    const int RoundsPerMood = 8;

    readonly Command[] commands;
    readonly int[] stateLevels;
    readonly int[] choiceLevels;
    readonly ulong[] initial;
    readonly ulong[] values;
    ulong seed = 0x9E3779B97F4A7C15;
    int round;

    public RandomWalks(LinkedSteps steps)
    {
        var (bdd, order) = (steps.Bdd, steps.Order);
        stateLevels = order.StateLevels;
        choiceLevels = order.Choices.Levels;
        commands = [.. steps.Parts(Ending.Accepts).Select(part => new Command(bdd, part))];
        values = new ulong[commands.Select(command => Math.Max(command.Guard.Nodes.Length, command.Effect.Nodes.Length)).DefaultIfEmpty().Max()];
        initial = new ulong[order.Window.End];
        var random = new Random(0);
        for (int lane = 0; lane < Lanes; lane++)
        {
            bool[] start = bdd.PickAtRandom(steps.Initial, initial.Length, random);
            foreach (int level in stateLevels)
                initial[level] |= start[level] ? 1UL << lane : 0;
        }

        State = (ulong[])initial.Clone();
    }

    /// <summary>By level.</summary>
    public ulong[] State { get; }

    /// <summary>Offers each run about half of all steps, in a random order. Now and then a run starts over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        Restart(Next() & Next() & Next() & Next() & Next() & Next());
        bool changesMood = round++ % RoundsPerMood == 0;
        for (int index = 0; index < commands.Length; index++)
        {
            int other = index + (int)(Next() % (ulong)(commands.Length - index));
            (commands[index], commands[other]) = (commands[other], commands[index]);
            if (changesMood)
                commands[index].Willing = Next() | Next();
            Offer(commands[index]);
        }
    }

    void Restart(ulong lanes)
    {
        int rotation = (int)(Next() % Lanes);
        foreach (int level in stateLevels)
            State[level] = (State[level] & ~lanes) | (ulong.RotateLeft(initial[level], rotation) & lanes);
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
        public Circuit Guard { get; } = bdd.ToCircuit(part.Condition);

        public Circuit Effect { get; } = bdd.ToCircuit([.. part.Unfolding.Assignments.Select(assignment => assignment.Value)]);

        public int[] Levels { get; } = [.. part.Unfolding.Assignments.Select(assignment => assignment.Level)];

        /// <summary>The runs that take it for now.</summary>
        public ulong Willing { get; set; }
    }
}
