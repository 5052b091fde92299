using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>The members in one place in the middle of a step, who are all in one local state.</summary>
internal struct Occupants
{
    /// <summary>The <see cref="Local"/> of a place that has been written.</summary>
    public const int Unnumbered = -1;

    public int Component;

    /// <summary>Copies of a partition share the array, so it is replaced and never changed.</summary>
    public long?[] Values;

    /// <summary>The values at the start of the turn, if they have been written since.</summary>
    public long?[]? Before;

    /// <summary>The number of the local state, while the values are those that it has in a census.</summary>
    public int Local;
    public int Count;

    /// <summary>It is exactly one member, whom references can name. Otherwise it is a group.</summary>
    public bool IsIndividual;

    /// <summary>The count still includes an agent that has been taken out. Most steps are refused before it matters what is left.</summary>
    public bool HasLostOne;

    /// <summary>The place from which it has branched off, or <see cref="Partition.Nobody"/>.</summary>
    public int Parent;
}

/// <summary>
/// Divides the members into places during a step. It starts with the places of a census. An agent that plays a part of its own is taken
/// from its group into a new place, and a group whose members fare differently is divided into new ones.
/// </summary>
internal sealed class Partition : IPresent
{
    public const int Nobody = Participants.Nobody;

    const int SparePlaces = 2;

    Occupants[] places;

    public Partition(Abstraction abstraction, Census census, Chooser chooser)
    {
        (Abstraction, Source, Chooser, Count) = (abstraction, census, chooser, census.Places);
        places = new Occupants[Count];
        for (int place = 0; place < Count; place++)
        {
            int local = census.Locals[place];
            places[place] = new Occupants { Component = abstraction.ComponentOf(local), Count = census.Counts[place], Parent = Nobody };
            places[place].IsIndividual = place < census.Individuals || abstraction.IsLone(census, place);
            Become(place, local);
        }
    }

    /// <summary>A copy, which makes its own decisions.</summary>
    public Partition(Partition original, Chooser chooser)
    {
        (Abstraction, Source, Chooser, Count) = (original.Abstraction, original.Source, chooser, original.Count);
        places = new Occupants[Count + SparePlaces];
        Array.Copy(original.places, places, Count);
    }

    public Abstraction Abstraction { get; }

    /// <summary>The census from which the step starts.</summary>
    public Census Source { get; }

    public Chooser Chooser { get; }

    /// <summary>The number of places.</summary>
    public int Count { get; private set; }

    /// <summary>The guesses so far contradict each other, so no real state is described.</summary>
    public bool IsContradictory { get; set; }

    /// <summary>Some place has had several outcomes.</summary>
    public bool HasSpread { get; private set; }

    public ref Occupants this[int place] => ref places[place];

    public int ComponentOf(int member) => places[member].Component;

    public ComponentShape ShapeOf(int place) => Abstraction.Shape.Component(places[place].Component);

    /// <summary>The place counts as occupied, but need not be.</summary>
    public bool MayBeEmpty(int place) => Abstraction.Precision.IsVague && !places[place].IsIndividual;

    /// <summary>The place of the census from which these agents come.</summary>
    public int OriginOf(int place) => places[place].Parent == Nobody ? place : OriginOf(places[place].Parent);

    /// <summary>The count of a place, which is guessed now if it has been left open.</summary>
    public int SizeOf(int place)
    {
        ref var group = ref places[place];
        if (group.HasLostOne)
            (group.Count, group.HasLostOne) = (Abstraction.Precision.Decrement(group.Count, Chooser), false);
        return group.Count;
    }

    /// <summary>Guesses all counts that are still open.</summary>
    public void SettleCounts()
    {
        for (int place = 0; place < Count; place++)
            SizeOf(place);
    }

    /// <summary>The places that hold a member of some components.</summary>
    public List<int> Occupied(ReadOnlySpan<int> components, ReadOnlySpan<int> except)
    {
        var found = new List<int>();
        for (int place = 0; place < Count; place++)
        {
            if (components.Contains(ComponentOf(place)) && !except.Contains(place) && SizeOf(place) > 0)
                found.Add(place);
        }

        return found;
    }

    /// <summary>Takes one agent from a group that is not empty, and returns its new place.</summary>
    public int TakeOne(int group)
    {
        SizeOf(group);
        int individual = Branch(group, count: 1);
        (places[group].HasLostOne, places[individual].IsIndividual) = (true, true);
        return individual;
    }

    /// <summary>Guesses how the agents of a place are spread over some outcomes.</summary>
    /// <returns>By outcome, a place that is not empty, or <see cref="Nobody"/>.</returns>
    public int[] Spread(int place, int outcomes)
    {
        int[] parts = new int[outcomes];
        Array.Fill(parts, Nobody);
        HasSpread |= outcomes > 1;
        if (places[place].IsIndividual || outcomes == 1)
        {
            parts[Chooser.Guess(outcomes)] = place;
            return parts;
        }

        for (int outcome = 0; outcome < outcomes - 1; outcome++)
        {
            (int part, places[place].Count) = Abstraction.Precision.Divide(SizeOf(place), Chooser);
            parts[outcome] = part > 0 ? Branch(place, part) : Nobody;
        }

        parts[^1] = SizeOf(place) > 0 ? place : Nobody;
        return parts;
    }

    public void Become(int place, int local) => (places[place].Local, places[place].Values) = (local, Abstraction.ValuesOf(local));

    int Branch(int parent, int count)
    {
        if (Count == places.Length)
            Array.Resize(ref places, 2 * Count);
        places[Count] = places[parent] with { Count = count, Parent = parent };
        return Count++;
    }
}
