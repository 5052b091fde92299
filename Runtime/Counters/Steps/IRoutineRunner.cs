using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Runs a model's code on scenes. Where it cannot say what the code does, it throws <see cref="GaveUpException"/>.</summary>
internal interface IRoutineRunner
{
    /// <summary>
    /// The local states in which a member can start. The environment of a model that refers to agents has yet to run its
    /// method.
    /// </summary>
    List<int> StartsOf(int component);

    /// <param name="agents">Seats, or null.</param>
    CallStatus Initiate(Scene scene, int seat, int routine, int choice, long?[] agents);

    /// <summary>Runs a handler or a sync routine for every member of a place that is not empty.</summary>
    CallStatus Answer(Scene scene, int place, int routine, int choice);

    /// <summary>The values that a proposition can have for a member of a place, or null if it can fault.</summary>
    long?[]? Read(Census census, int place, int proposition);
}
