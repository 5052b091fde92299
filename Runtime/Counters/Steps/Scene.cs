namespace PiisDsl.Counters;

/// <summary>
/// An abstract state in the middle of a step. It starts with the places of a census. An agent that plays a part of its own is taken from
/// its group and gets a seat, which is a new place, and a group whose members fare differently is divided into new ones.
/// </summary>
internal sealed partial class Scene
{
    public const int Nobody = -1;

    const int SparePlaces = 3;
    const int Unnumbered = -1;

    readonly Abstraction abstraction;
    readonly Census source;
    readonly Chooser chooser;
    Place[] places;

    public Scene(Abstraction abstraction, Census census, Chooser chooser)
    {
        (this.abstraction, source, this.chooser) = (abstraction, census, chooser);
        places = new Place[census.Places];
        constraints = census.Facts;
        for (; Places < census.Places; Places++)
        {
            int local = census.Locals[Places];
            places[Places] = new Place
            {
                Component = abstraction.ComponentOf(local),
                Values = abstraction.ValuesOf(local),
                Local = local,
                Count = census.Counts[Places],
                Parent = Nobody,
            };
            if (Places < census.Individuals || abstraction.IsLone(census, Places))
                MakeSeat(Places);
        }
    }

    /// <summary>A copy, which makes its own decisions.</summary>
    public Scene(Scene original, Chooser chooser)
    {
        (abstraction, source, this.chooser) = (original.abstraction, original.source, chooser);
        (Places, pointers, constraints) = (original.Places, original.pointers, original.constraints);
        places = new Place[Places + SparePlaces];
        Array.Copy(original.places, places, Places);
    }

    public int Places { get; private set; }

    /// <summary>The guesses so far contradict each other, so no real state is described.</summary>
    public bool IsContradictory { get; set; }

    public int ComponentOf(int place) => places[place].Component;

    public bool IsSeat(int place) => places[place].IsSeat;

    /// <summary>The place counts as occupied, but need not be.</summary>
    public bool MayBeEmpty(int place) => abstraction.Precision.IsVague && !IsSeat(place);

    public long?[] ValuesOf(int place) => places[place].Values;

    /// <summary>Only for a model without references, whose members are changed by <see cref="Become"/> alone.</summary>
    public int LocalOf(int place) => places[place].Local;

    /// <summary>The place of the census from which these agents come.</summary>
    public int OriginOf(int place) => places[place].Parent == Nobody ? place : OriginOf(places[place].Parent);

    public int CountOf(int place)
    {
        ref var group = ref places[place];
        if (group.HasLostOne)
            (group.Count, group.HasLostOne) = (abstraction.Precision.Decrement(group.Count, chooser), false);
        return group.Count;
    }

    /// <summary>The seat of any one agent of a place that is not empty.</summary>
    public int Seat(int place)
    {
        if (IsSeat(place))
            return place;
        CountOf(place);
        int seat = Branch(place, count: 1);
        places[place].HasLostOne = true;
        MakeSeat(seat);
        return seat;
    }

    /// <summary>The places that hold a member of some components.</summary>
    public List<int> Occupied(ReadOnlySpan<int> components, ReadOnlySpan<int> except)
    {
        var found = new List<int>();
        for (int place = 0; place < Places; place++)
        {
            if (components.Contains(ComponentOf(place)) && !except.Contains(place) && CountOf(place) > 0)
                found.Add(place);
        }

        return found;
    }

    /// <summary>Guesses how the agents of a place are spread over some outcomes.</summary>
    /// <returns>By outcome, a place that is not empty, or <see cref="Nobody"/>.</returns>
    public int[] Spread(int place, int outcomes)
    {
        int[] parts = new int[outcomes];
        Array.Fill(parts, Nobody);
        hasSpread |= outcomes > 1;
        if (IsSeat(place) || outcomes == 1)
        {
            parts[chooser.Guess(outcomes)] = place;
            return parts;
        }

        for (int outcome = 0; outcome < outcomes - 1; outcome++)
        {
            (int part, int remainder) = abstraction.Precision.Divide(CountOf(place), chooser);
            places[place].Count = remainder;
            parts[outcome] = part > 0 ? Branch(place, part) : Nobody;
        }

        parts[^1] = CountOf(place) > 0 ? place : Nobody;
        return parts;
    }

    public int Guess(int options) => chooser.Guess(options);

    public void Become(int place, int local) => (places[place].Local, places[place].Values) = (local, abstraction.ValuesOf(local));

    int Branch(int parent, int count)
    {
        if (Places == places.Length)
            Array.Resize(ref places, 2 * Places);
        places[Places] = places[parent] with { Count = count, Parent = parent };
        return Places++;
    }

    struct Place
    {
        public int Component;
        public long?[] Values;

        /// <summary>The number of the local state, while the values are those that it has in a census.</summary>
        public int Local;

        public int Count;
        public bool IsSeat;

        /// <summary>
        /// The count still includes an agent that has been seated. Most steps are refused before it matters what is left.
        /// </summary>
        public bool HasLostOne;

        public int Parent;

        /// <summary>The values at the start of the turn, if they have been written since.</summary>
        public long?[]? Before;
    }
}
