using System.Runtime.InteropServices;

namespace PiisDsl.Counters;

/// <summary>
/// Runs a deterministic function once for every sequence of answers that it can get from <see cref="Guess"/> and
/// <see cref="Pick"/>.
/// </summary>
internal sealed class Chooser(WorkMeter meter)
{
    readonly List<Decision> decisions = [];
    int next;

    /// <summary>Something that the abstract state leaves open. In each real state, one of the options is the truth.</summary>
    public int Guess(int options) => Decide(options, isPick: false);

    /// <summary>Something that a step is free to choose. Every option is really there.</summary>
    public int Pick(int options) => Decide(options, isPick: true);

    /// <returns>Whether there are picks with which the function gives true, whatever the guesses are.</returns>
    public bool Explore(Func<bool> run)
    {
        decisions.Clear();
        while (true)
        {
            meter.Spend(1);
            next = 0;
            bool result = run();
            if (!Advance(ref result))
                return result;
        }
    }

    int Decide(int options, bool isPick)
    {
        if (options == 1)
            return 0;
        if (next == decisions.Count)
            decisions.Add(new Decision { Options = options, IsPick = isPick, Result = !isPick });
        return decisions[next++].Option;
    }

    bool Advance(ref bool result)
    {
        while (decisions.Count > 0)
        {
            ref var last = ref CollectionsMarshal.AsSpan(decisions)[^1];
            last.Result = last.IsPick ? last.Result || result : last.Result && result;
            if (++last.Option < last.Options)
                return true;
            result = last.Result;
            decisions.RemoveAt(decisions.Count - 1);
        }

        return false;
    }

    struct Decision
    {
        public int Option;
        public int Options;
        public bool IsPick;
        public bool Result;
    }
}
