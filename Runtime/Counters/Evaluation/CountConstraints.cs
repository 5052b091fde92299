namespace PiisDsl.Counters;

/// <summary>What is known of the real numbers of agents: the facts of the census, and the comparisons that the step has made.</summary>
internal sealed class CountConstraints(Partition places, LinearForm[] known)
{
    public LinearForm[] Known { get; private set; } = known;

    /// <summary>The first comparison that had to be guessed, as a constraint on the places of the census.</summary>
    public LinearForm? OpenQuestion { get; private set; }

    /// <summary>A form of an earlier moment, with weights for the places that have branched off since.</summary>
    public LinearForm Widen(LinearForm form) => form.Weights.Length == places.Count ? form : new(WeightsOf(form), form.Constant);

    /// <summary>Finds out or guesses which of two constraints holds, and remembers it. One of them holds in every real state.</summary>
    public bool Decide(LinearForm whenTrue, LinearForm whenFalse)
    {
        var rows = Rows();
        bool canBeTrue = Allows(rows, whenTrue), canBeFalse = Allows(rows, whenFalse);
        places.IsContradictory |= !canBeTrue && !canBeFalse;
        if (canBeTrue && canBeFalse && !places.HasSpread)
            OpenQuestion ??= AtOrigins(Widen(whenTrue));
        bool isTrue = canBeTrue && (!canBeFalse || places.Chooser.Guess(2) == 0);
        Known = [.. Known, isTrue ? whenTrue : whenFalse];
        return isTrue;
    }

    /// <summary>False only if no real state fits what is known.</summary>
    public bool IsPossible() => !places.IsContradictory && (Known.Length == 0 || Inequalities.MayBeSatisfied(Rows()));

    /// <summary>False only if no real state fits both what is known and a constraint.</summary>
    public bool Allows(LinearForm constraint) => Allows(Rows(), constraint);

    /// <summary>False only if a sum is surely no multiple of a number.</summary>
    public bool MayBeMultiple(LinearForm sum, long divisor)
    {
        var surplus = OverSurplus(sum);
        return surplus.Constant % divisor == 0 || Array.Exists(surplus.Weights, weight => weight % divisor != 0);
    }

    bool Allows(List<LinearForm> rows, LinearForm constraint) => Inequalities.MayBeSatisfied([.. rows, OverSurplus(constraint).Reduced()]);

    long[] WeightsOf(LinearForm form)
    {
        long[] weights = new long[places.Count];
        form.Weights.CopyTo(weights, 0);
        for (int place = form.Weights.Length; place < places.Count; place++)
            weights[place] = places[place].Parent == Partition.Nobody ? 0 : weights[places[place].Parent];
        return weights;
    }

    List<LinearForm> Rows()
    {
        var rows = new List<LinearForm>(Known.Length);
        foreach (var constraint in Known)
            rows.Add(OverSurplus(constraint).Reduced());
        return rows;
    }

    /// <summary>The same sum in terms of how many periods each place holds beyond its count.</summary>
    LinearForm OverSurplus(LinearForm constraint)
    {
        var precision = places.Abstraction.Precision;
        long[] weights = WeightsOf(constraint);
        long constant = constraint.Constant;
        for (int index = 0; index < places.Count; index++)
        {
            ref var place = ref places[index];
            constant += weights[index] * (place.IsIndividual ? 1 : precision.Least(place.HasLostOne ? place.Count - 1 : place.Count));
            weights[index] *= place.IsIndividual || precision.IsExact(place.Count) ? 0 : precision.Period;
        }

        return new LinearForm(weights, constant);
    }

    /// <summary>The same sum over the places of the census, where only single agents have branched off from those.</summary>
    LinearForm AtOrigins(LinearForm form)
    {
        int origins = places.Source.Places;
        long[] weights = form.Weights[..origins];
        for (int taken = origins; taken < places.Count; taken++)
        {
            if (places[places.OriginOf(taken)].Count == 0)
                weights[places.OriginOf(taken)] = form.Weights[taken];
        }

        long constant = form.Constant;
        for (int taken = origins; taken < places.Count; taken++)
            constant += form.Weights[taken] - weights[places.OriginOf(taken)];
        return new LinearForm(weights, constant).Reduced();
    }
}
