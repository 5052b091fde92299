using System.Globalization;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>A procedure, or a loop in it.</summary>
internal readonly record struct Site(int Procedure, int? Loop = null);

/// <summary>
/// Makes every interpreted call end. A program is deterministic, so if it comes back to the head of a loop or the start of a procedure with
/// the same memory, without having left it, it will do so forever. A new snapshot at each power of two finds a cycle of any length (Brent's
/// method). A call that neither ends nor repeats itself runs out of steps.
/// </summary>
internal sealed class Watchdog(StepProgram program, long?[] memory, int stepsPerCall)
{
    // Most loops and recursions end before they are worth a snapshot.
    public const int FirstWatchedRound = 16;

    long lastStepOfCall;
    int lastDifference;

    /// <summary>A call, or a round of a loop, costs a step for each of its instructions.</summary>
    public long Steps { get; private set; }

    /// <summary>Where a call was last given up, or proved to stay forever.</summary>
    public Site StoppedAt { get; private set; }

    public void BeginCall() => lastStepOfCall = Steps + stepsPerCall;

    public void Spend(Site site, int cost)
    {
        if ((Steps += cost) > lastStepOfCall)
            throw OutOfSteps(site);
    }

    /// <summary>Throws if a round starts as an earlier one did. Otherwise gives the snapshot for the next round.</summary>
    public long?[]? Watch(Site site, long?[]? snapshot, long round)
    {
        if (snapshot is not null && IsCurrent(snapshot, site))
        {
            StoppedAt = site;
            throw new EndlessCallException();
        }

        return (round & (round - 1)) == 0 ? (long?[])memory.Clone() : snapshot;
    }

    /// <param name="complaint">The rest of a sentence that starts with the procedure's name.</param>
    public GaveUpException GiveUp(Site site, string complaint) => Stop(site, $"'{program.Procedures[site.Procedure].Name}' {complaint}");

    public GaveUpException Stop(Site site, string reason)
    {
        StoppedAt = site;
        return new GaveUpException(reason);
    }

    GaveUpException OutOfSteps(Site site) =>
        GiveUp(site, $"is still running after {stepsPerCall.ToString("N0", CultureInfo.InvariantCulture)} steps of one call");

    bool IsCurrent(long?[] snapshot, Site site)
    {
        // The cell that differed last time, a counter as a rule, is likely to differ again.
        if (memory.Length > 0 && memory[lastDifference] != snapshot[lastDifference])
            return false;
        for (int cell = 0; cell < memory.Length; cell++)
        {
            if (memory[cell] == snapshot[cell])
                continue;
            lastDifference = cell;
            Spend(site, cost: cell);
            return false;
        }

        return true;
    }
}
