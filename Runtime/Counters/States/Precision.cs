namespace PiisDsl.Counters;

/// <summary>
/// How finely agents are counted. A count below the threshold is exact. Any other stands for itself plus every multiple of the period, so
/// the count of a union follows from those of its parts.
/// </summary>
internal sealed record Precision(int Threshold, int Period)
{
    /// <summary>Any group may have any size, even 0, so all that is known lies in the facts. Such a group has the count 1.</summary>
    public static Precision Vague => new(0, 1);

    /// <summary>An agent also gets a place of its own while a named agent refers to it.</summary>
    public bool FollowsNamedAgents { get; init; }

    public bool IsVague => Threshold == 0;

    /// <summary>The only count is "1 or more", but for a local state that has never had two agents at once, where it means 1.</summary>
    public bool KnowsLoneAgents => this is { Threshold: 1, Period: 1 };

    /// <summary>How many different counts there are.</summary>
    public int Counts => FirstOpen + Period;

    int FirstOpen => Math.Max(Threshold, 1);

    public bool IsExact(int count) => count < FirstOpen;

    /// <summary>The fewest agents that a group with some count has.</summary>
    public int Least(int count) => IsVague ? 0 : count;

    public int Add(int left, int right) => left + right < Counts ? left + right : FirstOpen + ((left + right - FirstOpen) % Period);

    /// <summary>Guesses what is left of a count that is not 0 when one agent has gone.</summary>
    public int Decrement(int count, Chooser chooser) => IsVague || (count == Threshold && chooser.Guess(2) == 0) ? Counts - 1 : count - 1;

    /// <summary>Guesses how some agents fall into two sets.</summary>
    public (int Part, int Remainder) Divide(int whole, Chooser chooser)
    {
        if (IsVague)
            return (whole, whole);
        int part = chooser.Guess(IsExact(whole) ? whole + 1 : Counts);
        var remainders = new List<int>();
        for (int remainder = 0; remainder < Counts; remainder++)
        {
            if (Add(part, remainder) == whole)
                remainders.Add(remainder);
        }

        return (part, remainders[chooser.Guess(remainders.Count)]);
    }
}
