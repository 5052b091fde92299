using PiisDsl.Language;

namespace PiisDsl.Drivers;

/// <summary>What the code shows after a call, or what the model would have it show.</summary>
/// <param name="Answer">Whether the call was allowed; true if it does not say. Null while the task that will tell has not ended.</param>
/// <param name="Values">By column.</param>
internal readonly record struct Sight(bool? Answer, ValueList<long?> Values);

/// <summary>The states that the model can be in, given all that the code has shown. The tests walk on a graph of these.</summary>
internal sealed class Belief(List<ModelState> states)
{
    public List<ModelState> States => states;

    /// <summary>The calls that may be made.</summary>
    public List<CallStep>? Steps { get; set; }

    /// <summary>The run that first came here.</summary>
    public History? FirstVisit { get; set; }

    /// <summary>The runs that have set out for it in vain since it was last reached.</summary>
    public int Misses { get; set; }
}

/// <summary>A call from a belief.</summary>
/// <param name="call">Null for making the driver.</param>
/// <param name="from">The states before it.</param>
internal sealed class CallStep(DriverCall? call, List<ModelState> from)
{
    public DriverCall? Call => call;

    public List<ModelState> From => from;

    /// <summary>The model allows the call in some of the states. Null until that is needed.</summary>
    public bool? MayBeAllowed { get; set; }

    public Dictionary<Sight, Response>? Responses { get; set; }

    /// <summary>What the code did when the step was last taken; null if it never was.</summary>
    public Response? Latest { get; private set; }

    /// <summary>The code has done different things here, so no route can count on it.</summary>
    public bool Varies { get; private set; }

    public void Record(Response response)
    {
        Varies |= Latest is not null && Latest != response;
        Latest = response;
    }
}

/// <summary>The states after a step that all look alike.</summary>
/// <param name="resting">Those at rest. Without any, the code may only pass through this sight.</param>
internal sealed class Response(Sight sight, Belief? resting, List<ModelState> all)
{
    public Sight Sight => sight;

    public Belief? Resting => resting;

    public List<ModelState> All => all;

    /// <summary>The code may look like this before it has done all that it must.</summary>
    public bool MayBeEarly => all.Count > resting?.States.Count;
}

/// <summary>A run so far, as a list from its last step back.</summary>
internal sealed class History(History? earlier, CallStep step, Response response)
{
    public History? Earlier => earlier;

    public CallStep Step => step;

    public Response Response => response;

    public Belief Belief => response.Resting!;

    /// <summary>The number of its calls.</summary>
    public int Length { get; } = earlier is null ? 0 : earlier.Length + 1;

    /// <summary>From the start on.</summary>
    public static List<History> Unroll(History? last)
    {
        List<History> steps = [];
        for (; last is not null; last = last.Earlier)
            steps.Add(last);
        steps.Reverse();
        return steps;
    }
}
