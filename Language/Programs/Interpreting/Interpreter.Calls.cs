using System.Globalization;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>A procedure, or a loop in it.</summary>
internal readonly record struct Site(int Procedure, int? Loop = null);

/// <summary>Calls, and the limits that make every call end.</summary>
internal sealed partial class Interpreter
{
    const int DeepestCall = 400;

    readonly int[] activeCalls;
    readonly Snapshot?[] callSnapshots;
    int depth;
    long lastStepOfCall;

    /// <summary>A call, or a round of a loop, costs a step for each of its instructions.</summary>
    public long Steps { get; private set; }

    public int StepsPerCall { get; init; } = 20_000_000;

    /// <summary>Where a call was last given up, or proved to stay forever.</summary>
    public Site StoppedAt { get; private set; }

    /// <summary>Runs a procedure for a member.</summary>
    public long? Call(int member, int procedure, long?[] arguments)
    {
        // A call that threw has left its counts behind.
        if (depth > 0)
        {
            Array.Clear(activeCalls, 0, activeCalls.Length);
            Array.Clear(callSnapshots, 0, callSnapshots.Length);
            depth = 0;
        }

        self = member;
        lastStepOfCall = Steps + StepsPerCall;
        Reserve(arguments.Length);
        for (int index = 0; index < arguments.Length; index++)
            slots[index] = arguments[index];
        return Invoke(procedure, 0);
    }

    /// <param name="frame">The first slot that the call may use. The arguments are there.</param>
    long? Invoke(int index, int frame)
    {
        var procedure = Program.Procedures[index];
        var listing = listings[index] ??= new Assembler(Program.Registers, OnMark is not null).Assemble(procedure);
        var site = new Site(index);
        Spend(site, listing.Instructions.Length);
        if (++depth > DeepestCall)
            throw Stop(site, $"'{procedure.Name}' is called more than {DeepestCall} calls deep");

        var outerValues = activeCalls[index]++ > 0 ? Save(procedure.Locals) : null;
        for (int parameter = 0; parameter < procedure.Parameters.Count; parameter++)
            memory[procedure.Parameters[parameter]] = slots[frame + parameter];
        var outerSnapshot = callSnapshots[index];
        if (activeCalls[index] >= Snapshot.FirstRound)
            callSnapshots[index] = CheckProgress(site, outerSnapshot, activeCalls[index]);

        Reserve(frame + listing.Slots);
        long? result = Run(index, listing, frame);

        for (int local = 0; local < outerValues?.Length; local++)
            memory[procedure.Locals[local]] = outerValues[local];
        callSnapshots[index] = outerSnapshot;
        activeCalls[index]--;
        depth--;
        return result;
    }

    long?[] Save(ValueList<int> registers)
    {
        var values = new long?[registers.Count];
        for (int index = 0; index < values.Length; index++)
            values[index] = memory[registers[index]];
        return values;
    }

    void Reserve(int count)
    {
        if (count <= slots.Length)
            return;
        Array.Resize(ref slots, 2 * count);
        Array.Resize(ref loopSnapshots, 2 * count);
    }

    void StartRound(Site site, int slot, int cost)
    {
        Spend(site, cost);
        long round = (++slots[slot]).GetValueOrDefault();
        if (round >= Snapshot.FirstRound)
            loopSnapshots[slot] = CheckProgress(site, loopSnapshots[slot], round);
    }

    /// <summary>Throws if this round starts as an earlier one did. Otherwise gives the snapshot for the next round.</summary>
    Snapshot? CheckProgress(Site site, Snapshot? earlier, long round)
    {
        int cost = 0;
        if (earlier is not null && earlier.IsCurrent(out cost))
        {
            StoppedAt = site;
            throw new EndlessCallException();
        }

        Spend(site, cost);
        return Snapshot.IsDue(round) ? new Snapshot(memory) : earlier;
    }

    void Spend(Site site, int cost)
    {
        if ((Steps += cost) > lastStepOfCall)
            throw OutOfSteps(site);
    }

    GaveUpException OutOfSteps(Site site)
    {
        string limit = StepsPerCall.ToString("N0", CultureInfo.InvariantCulture);
        return Stop(site, $"'{Program.Procedures[site.Procedure].Name}' is still running after {limit} steps of one call");
    }

    GaveUpException Stop(Site site, string reason)
    {
        StoppedAt = site;
        return new GaveUpException(reason);
    }
}
