namespace PiisDsl.Counters;

/// <summary>What is known of the real numbers of agents: the facts of the census, and the comparisons that the step has made.</summary>
internal sealed partial class Scene
{
    LinearForm[] constraints;
    bool hasSpread;

    /// <summary>The first comparison that had to be guessed, as a constraint on the places of the census.</summary>
    public LinearForm? OpenQuestion { get; private set; }

    /// <summary>A form of an earlier moment, with weights for the places that have branched off since.</summary>
    public LinearForm Widen(LinearForm form)
    {
        if (form.Weights.Length == Places)
            return form;
        long[] weights = new long[Places];
        form.Weights.CopyTo(weights, 0);
        for (int place = form.Weights.Length; place < Places; place++)
            weights[place] = places[place].Parent == Nobody ? 0 : weights[places[place].Parent];
        return new LinearForm(weights, form.Constant);
    }

    /// <summary>Finds out or guesses which of two constraints holds, and remembers it. One of them holds in every real state.</summary>
    public bool Decide(LinearForm whenTrue, LinearForm whenFalse)
    {
        bool canBeTrue = Allows(whenTrue), canBeFalse = Allows(whenFalse);
        IsContradictory |= !canBeTrue && !canBeFalse;
        if (canBeTrue && canBeFalse && !hasSpread)
            OpenQuestion ??= AtOrigins(Widen(whenTrue));
        bool isTrue = canBeTrue && (!canBeFalse || chooser.Guess(2) == 0);
        constraints = [.. constraints, isTrue ? whenTrue : whenFalse];
        return isTrue;
    }

    /// <summary>False only if no real state fits the scene.</summary>
    public bool IsPossible() => !IsContradictory && (constraints.Length == 0 || Inequalities.MayBeSatisfied(Rows()));

    /// <summary>False only if no real state fits both the scene and a constraint.</summary>
    public bool Allows(LinearForm constraint)
    {
        var rows = Rows();
        rows.Add(OverSurplus(constraint).Reduced());
        return Inequalities.MayBeSatisfied(rows);
    }

    /// <summary>False only if a sum is surely no multiple of a number.</summary>
    public bool MayBeMultiple(LinearForm sum, long divisor)
    {
        var surplus = OverSurplus(sum);
        return surplus.Constant % divisor == 0 || Array.Exists(surplus.Weights, weight => weight % divisor != 0);
    }

    List<LinearForm> Rows()
    {
        var rows = new List<LinearForm>(constraints.Length + 1);
        foreach (var constraint in constraints)
            rows.Add(OverSurplus(constraint).Reduced());
        return rows;
    }

    /// <summary>The same sum in terms of how many periods each place holds beyond its count.</summary>
    LinearForm OverSurplus(LinearForm constraint)
    {
        var precision = abstraction.Precision;
        long[] weights = [.. Widen(constraint).Weights];
        long constant = constraint.Constant;
        for (int index = 0; index < Places; index++)
        {
            ref var place = ref places[index];
            constant += weights[index] * (place.IsSeat ? 1 : precision.Least(place.HasLostOne ? place.Count - 1 : place.Count));
            weights[index] *= place.IsSeat || precision.IsExact(place.Count) ? 0 : precision.Period;
        }

        return new LinearForm(weights, constant);
    }

    LinearForm AtOrigins(LinearForm form)
    {
        int origins = source.Places;
        long[] weights = form.Weights[..origins];
        for (int seat = origins; seat < Places; seat++)
        {
            if (places[OriginOf(seat)].Count == 0)
                weights[OriginOf(seat)] = form.Weights[seat];
        }

        long constant = form.Constant;
        for (int seat = origins; seat < Places; seat++)
            constant += form.Weights[seat] - weights[OriginOf(seat)];
        return new LinearForm(weights, constant).Reduced();
    }
}
