using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Traces;

namespace PiisDsl.Validation;

/// <summary>
/// A transition tour of one small system in <see cref="Lockstep"/>. It always takes a move that has not been tried in its state, and
/// where none is left, goes back to the oldest state that has one.
/// </summary>
internal sealed class Tour
{
    const int RandomStarts = 8;
    const int InstructionsPerMove = 1024;

    readonly Behaviour behaviour;
    readonly Population population;
    readonly Coverage coverage;
    readonly Lockstep lockstep;
    readonly Random random = new(0);
    readonly Move[] moves;
    readonly bool hasAllMoves;
    readonly LocalStates seen = new();
    readonly List<Visit> visits = [];
    int firstOpen;

    /// <summary>Where the real objects are, if they can go on.</summary>
    Visit? here;

    public Tour(ActiveModel model, Population population, Coverage coverage)
    {
        behaviour = model.Behaviour;
        this.population = population;
        this.coverage = coverage;
        lockstep = new Lockstep(model, population);
        var offers = Offer.All(model.TransitionSystem, population, random);
        moves = [.. offers.SelectMany(offer => offer.Moves)];
        random.Shuffle(moves);

        bool hasOneStart = RealSystem.HasOneStart(model.TransitionSystem);
        hasAllMoves = hasOneStart && offers.TrueForAll(offer => offer is { HasAllCasts: true, IsSample: false });
        for (int left = hasOneStart ? 1 : RandomStarts; left > 0 && lockstep.Real.StartAtRandom(random) is { } opening; left--)
            Begin(opening);
    }

    /// <summary>Every move has been tried in every reachable state.</summary>
    public bool IsExhaustive => hasAllMoves && firstOpen == visits.Count;

    /// <summary>Null if the real objects cannot go on.</summary>
    public long?[][]? State => here?.State;

    /// <summary>Goes on until so many moves in a row have taken no new branch.</summary>
    public void Explore(int patience)
    {
        for (long idle = 0; idle < patience;)
        {
            while (firstOpen < visits.Count && visits[firstOpen].Tried == moves.Length)
                firstOpen++;
            if (firstOpen == visits.Count)
                return;
            if (here is null || here.Tried == moves.Length)
                idle += GoTo(visits[firstOpen]);

            var move = moves[(here!.FirstMove + here.Tried++) % moves.Length];
            int untaken = coverage.Untaken.Count;
            long cost = move.IsInPlace(population, here.State) ? Take(move) : 0;
            idle = coverage.Untaken.Count < untaken ? 0 : idle + cost;
        }
    }

    /// <summary>Takes the steps of a run that the diagrams have found.</summary>
    public void Follow(Trace run)
    {
        if (!lockstep.Real.Start(run.Origin.Opening))
            throw behaviour.BlameStart($"The initial methods of {population.Shape.Name} refuse a start that the step program has");
        Begin(run.Origin.Opening);
        foreach (var move in run.Moves.TakeWhile(_ => here is not null))
            Take(move);
    }

    /// <inheritdoc cref="RealSystem.TryLoad"/>
    public bool TryJumpTo(long?[][] state)
    {
        if (!lockstep.Real.TryLoad(state))
            return false;
        Arrive(from: null, by: null);
        return true;
    }

    /// <summary>Returns what it has cost, counted in plain moves.</summary>
    public long Take(Move move)
    {
        long instructions = coverage.Observe(population, here!.State, move);
        if (lockstep.Take(move))
            Arrive(here, move);
        else if (lockstep.Real.IsSpoiled)
            here = null;
        return 1 + (instructions / InstructionsPerMove);
    }

    static long?[] Flatten(long?[][] state)
    {
        int length = 0;
        foreach (long?[] values in state)
            length += values.Length;
        long?[] all = new long?[length];
        foreach (long?[] values in state)
            Array.Copy(values, 0, all, length -= values.Length, values.Length);
        return all;
    }

    void Begin(IReadOnlyList<Move> opening)
    {
        lockstep.CompareStart(opening);
        Arrive(from: null, by: null);
    }

    void Arrive(Visit? from, Move? by)
    {
        var state = lockstep.Real.State;
        int number = seen.Add(Flatten(state));
        if (number == visits.Count)
            visits.Add(new Visit(state, from, by, random.Next(moves.Length)));
        here = visits[number];
    }

    /// <summary>Repeats the steps since no async method was last under way, and returns their number.</summary>
    int GoTo(Visit target)
    {
        var way = new Stack<Move>();
        for (var visit = target; !lockstep.Real.TryLoad(visit.State); visit = visit.Parent!)
            way.Push(visit.Move!);
        foreach (var move in way)
            lockstep.Take(move);
        here = target;
        return way.Count;
    }

    /// <param name="Move">The step that first led here from the parent.</param>
    /// <param name="FirstMove">Where its turn through all moves begins.</param>
    sealed record Visit(long?[][] State, Visit? Parent, Move? Move, int FirstMove)
    {
        public int Tried { get; set; }
    }
}
