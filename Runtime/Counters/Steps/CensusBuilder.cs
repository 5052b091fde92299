using System.Runtime.InteropServices;

namespace PiisDsl.Counters;

/// <summary>Ends a step: the individuals that no root refers to go back into groups, and the constraints become facts.</summary>
internal readonly struct CensusBuilder(CounterState state)
{
    const int Nobody = Partition.Nobody;
    const int Unnumbered = Occupants.Unnumbered;

    readonly Partition places = state.Places;
    readonly Abstraction abstraction = state.Places.Abstraction;

    /// <param name="destinations">By place, where its agents are in the census, or <see cref="Nobody"/> if it has none.</param>
    public Census Build(out int[] destinations)
    {
        int[] ranks = RankIndividuals(out int individuals);
        int[] localOfPlace = new int[places.Count];
        for (int place = 0; place < places.Count; place++)
            localOfPlace[place] = places.SizeOf(place) == 0 ? Unnumbered : Number(place, ranks);

        int[] locals = Arrange(localOfPlace, ranks, individuals);
        int[] counts = new int[locals.Length];
        destinations = ranks;
        for (int place = 0; place < places.Count; place++)
        {
            if (places.SizeOf(place) == 0)
                continue;
            if (ranks[place] == Nobody)
                destinations[place] = Array.IndexOf(locals, localOfPlace[place], individuals);
            if (abstraction.Precision.KnowsLoneAgents && (counts[destinations[place]] > 0 || !places[place].IsIndividual))
                abstraction.SummaryStates.Add(localOfPlace[place]);
            counts[destinations[place]] = abstraction.Precision.Add(counts[destinations[place]], places.SizeOf(place));
        }

        if (abstraction.Precision.IsVague)
            Array.Fill(counts, 1);
        var census = new Census(locals, counts, individuals, []);
        return state.Constraints.Known.Length == 0 ? census : census.Knowing(CarryFacts(destinations, census));
    }

    /// <summary>The local states of the individuals, and then those of the groups in ascending order.</summary>
    int[] Arrange(int[] localOfPlace, int[] ranks, int individuals)
    {
        var locals = new List<int>(places.Count);
        CollectionsMarshal.SetCount(locals, individuals);
        for (int place = 0; place < places.Count; place++)
        {
            int local = localOfPlace[place];
            if (local == Unnumbered)
                continue;
            if (ranks[place] != Nobody)
                locals[ranks[place]] = local;
            else if (abstraction.Precision.IsVague)
                abstraction.SummaryStates.Add(local);
            else if (locals.BinarySearch(individuals, locals.Count - individuals, local, null) is < 0 and var missing)
                locals.Insert(~missing, local);
        }

        if (abstraction.Precision.IsVague)
            locals.AddRange(abstraction.SummaryStates);
        return [.. locals];
    }

    /// <summary>By place, its place as an individual, if it is pinned or a root refers to it.</summary>
    int[] RankIndividuals(out int individuals)
    {
        individuals = abstraction.Pinned.Length;
        int[] ranks = new int[places.Count];
        for (int place = 0; place < places.Count; place++)
            ranks[place] = place < individuals ? place : Nobody;
        foreach (int root in abstraction.Roots)
        {
            foreach (int field in abstraction.References[places[root].Component])
            {
                if (state.Pointers.Resolve(places[root].Values[field]) is >= 0 and long target && ranks[target] == Nobody)
                    ranks[target] = individuals++;
            }
        }

        return ranks;
    }

    int Number(int place, int[] ranks)
    {
        int component = places[place].Component;
        int[] references = abstraction.References[component];
        if (references.Length == 0)
            return places[place].Local == Unnumbered ? abstraction.NumberOf(component, places[place].Values) : places[place].Local;

        // A vague group is part of every census, so it can refer only to individuals that all of them have.
        bool knowsPinnedOnly = abstraction.Precision.IsVague && ranks[place] == Nobody;
        long?[] values = places[place].IsIndividual ? state.Pointers.Blur(place, places.Count) : [.. places[place].Values];
        foreach (int field in references)
        {
            if (values[field] is >= 0 and long target && target >= abstraction.Pinned.Length)
                values[field] = ranks[target] == Nobody || knowsPinnedOnly ? Abstraction.Somebody : ranks[target];
        }

        return abstraction.NumberOf(component, values);
    }

    /// <summary>Forgetting a fact is always safe, and makes for fewer censuses.</summary>
    LinearForm[] CarryFacts(int[] destinations, Census target)
    {
        bool widens = abstraction.Precision.IsVague && target.DiffersInFactsAlone(places.Source);
        var facts = new List<LinearForm>();
        foreach (var constraint in widens ? places.Source.Facts : state.Constraints.Known)
        {
            // A small lower bound is left to the counts.
            var fact = Carry(constraint, destinations, target.Places, widens);
            if (fact.HasNegativeWeight || fact.Constant < -Math.Max(abstraction.Precision.Threshold, 1))
                facts.Add(fact);
        }

        return [.. facts];
    }

    /// <summary>Each agent takes its weight along, and where agents meet, all get the greatest. That can only raise the sum.</summary>
    /// <param name="widens">No place gets less than it had, so that the result is true before the step as well.</param>
    LinearForm Carry(LinearForm constraint, int[] destinations, int targets, bool widens)
    {
        long[] before = state.Constraints.Widen(constraint).Weights;
        long[] after = new long[targets];
        Array.Fill(after, before.Min());
        if (widens)
            constraint.Weights.CopyTo(after, 0);
        for (int place = 0; place < places.Count; place++)
        {
            if (destinations[place] != Nobody)
                after[destinations[place]] = Math.Max(after[destinations[place]], before[place]);
        }

        return new LinearForm(after, constraint.Constant).Reduced();
    }
}
