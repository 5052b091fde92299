using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>The values that a proposition can have for a member of a place. They mean nothing if the result is a fault.</summary>
internal sealed record PossibleValues(long?[] Values, CallResult Result);

/// <summary>Takes turns on abstract states. Where it cannot say what the code does, it throws <see cref="GaveUpException"/>.</summary>
internal interface IRoutineRunner
{
    /// <summary>The local states in which a member can start. An environment that refers to agents has yet to run its method.</summary>
    List<int> StartsOf(int component);

    /// <param name="agents">Individuals, or null.</param>
    CallResult Initiate(CounterState state, int member, int routine, int choice, long?[] agents);

    /// <summary>Runs a handler or a sync routine for every member of a place that is not empty.</summary>
    CallResult Answer(CounterState state, int place, int routine, int choice);

    PossibleValues Read(Census census, int place, int proposition);
}
