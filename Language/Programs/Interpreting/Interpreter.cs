using System.Runtime.CompilerServices;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>Runs a step program on the values of one system. Its memory holds the registers, and then each member's fields.</summary>
internal sealed class Interpreter
{
    /// <summary>The slots that a sweep needs before those of its excepted agents.</summary>
    public const int SweepSlots = 3;

    const int DeepestCall = 400;

    readonly Population population;
    readonly int[] addresses;
    readonly long?[] memory;
    readonly Listing?[] listings;
    readonly int[] activeCalls;
    readonly long?[]?[] callSnapshots;
    long?[] slots = new long?[64];
    long?[]?[] loopSnapshots = new long?[64][];
    int self;
    int depth;

    public Interpreter(StepProgram program, Population population, int stepsPerCall = 20_000_000)
    {
        Program = program;
        this.population = population;
        addresses = new int[population.Count];
        int size = program.Registers;
        for (int member = 0; member < addresses.Length; member++)
        {
            addresses[member] = size;
            size += population.ShapeOf(member).Fields.Count;
        }

        memory = new long?[size];
        listings = new Listing?[program.Procedures.Count];
        activeCalls = new int[listings.Length];
        callSnapshots = new long?[listings.Length][];
        Watchdog = new Watchdog(program, memory, stepsPerCall);
    }

    public StepProgram Program { get; }

    /// <summary>Is told the mark and the value of each marked node that has run.</summary>
    public Action<int, long?>? OnMark { get; init; }

    public Watchdog Watchdog { get; }

    public long?[] Memory => memory;

    public int AddressOf(int member) => addresses[member];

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
        Watchdog.BeginCall();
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
        Watchdog.Spend(site, listing.Instructions.Length);
        if (++depth > DeepestCall)
            throw Watchdog.GiveUp(site, $"is called more than {DeepestCall} calls deep");

        var outerValues = activeCalls[index]++ > 0 ? Save(procedure.Locals) : null;
        for (int parameter = 0; parameter < procedure.Parameters.Count; parameter++)
            memory[procedure.Parameters[parameter]] = slots[frame + parameter];
        var outerSnapshot = callSnapshots[index];
        if (activeCalls[index] >= Watchdog.FirstWatchedRound)
            callSnapshots[index] = Watchdog.Watch(site, outerSnapshot, activeCalls[index]);

        Reserve(frame + listing.Slots);
        long? result = Run(index, listing, frame, next: 0);

        for (int local = 0; local < outerValues?.Length; local++)
            memory[procedure.Locals[local]] = outerValues[local];
        callSnapshots[index] = outerSnapshot;
        activeCalls[index]--;
        depth--;
        return result;
    }

    long? Run(int procedure, Listing listing, int frame, int next)
    {
        var instructions = listing.Instructions;
        int own = addresses[self];
        while (true)
        {
            ref readonly var instruction = ref instructions[next++];
            int slot = frame + instruction.Slot;
            switch (instruction.Opcode)
            {
                case Opcode.Constant:
                    slots[slot] = ((Number)instruction.Node).Value;
                    break;
                case Opcode.Apply:
                    slots[slot] = Apply(instruction.Node, slot, procedure);
                    break;
                case Opcode.Load:
                    slots[slot] = memory[instruction.Argument];
                    break;
                case Opcode.Store:
                    memory[instruction.Argument] = slots[slot];
                    break;
                case Opcode.LoadOwn:
                    slots[slot] = memory[own + instruction.Argument];
                    break;
                case Opcode.StoreOwn:
                    memory[own + instruction.Argument] = slots[slot];
                    break;
                case Opcode.AddressOfField:
                    slots[slot] = addresses[AgentIn(slot)] + instruction.Argument;
                    break;
                case Opcode.AddOffset:
                    slots[slot] += slots[slot + 1];
                    break;
                case Opcode.LoadAt:
                    slots[slot] = memory[slots[slot]!.Value];
                    break;
                case Opcode.StoreAt:
                    memory[slots[slot]!.Value] = slots[slot + 1];
                    slots[slot] = slots[slot + 1];
                    break;
                case Opcode.Jump:
                    next = instruction.Argument;
                    break;
                case Opcode.JumpUnless:
                    next = slots[slot].GetValueOrDefault() == 0 ? instruction.Argument : next;
                    break;
                case Opcode.StartLoop:
                    slots[slot] = 0;
                    loopSnapshots[slot] = null;
                    break;
                case Opcode.StartRound:
                    StartRound(new Site(procedure, ((Loop)instruction.Node).Site), slot, instruction.Argument);
                    break;
                case Opcode.Invoke:
                    // The call may replace the array of slots.
                    long? result = Invoke(((Invoke)instruction.Node).Procedure, slot);
                    slots[slot] = result;
                    break;
                case Opcode.Return:
                    return slots[slot];
                case Opcode.NextAgent:
                    next = TakeNextAgent((Sweep)instruction.Node, slot) ? next : instruction.Argument;
                    break;
                case Opcode.Tally:
                    slots[slots[slot + instruction.Argument] == 1 ? slot : slot + 1]++;
                    break;
                case Opcode.AccessEntry:
                    slots[slot] = AccessEntry(instruction.Node, slot, procedure);
                    break;
                case Opcode.Scan:
                    long? outcome = RunScan(procedure, listing, frame, next);
                    (slots[slot], next) = (outcome, instruction.Argument);
                    break;
                case Opcode.Mark:
                    OnMark!(instruction.Argument, slots[slot]);
                    break;
                default:
                    throw CodeTree.Unknown(instruction.Node);
            }
        }
    }

    /// <summary>The value of a node whose operands lie in a slot and those after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    long? Apply(Code node, int slot, int procedure) => node switch
    {
        Compare compare => Arithmetic.Holds(compare.Relation, compare.IsUnsigned64, slots[slot], slots[slot + 1]) ? 1 : 0,
        Compute compute => Compute(compute, slots[slot], slots[slot + 1], procedure),
        Self => self,
        IsSummary => 0,
        Cast cast => slots[slot] is { } value ? Arithmetic.Apply(cast, value) ?? throw new InterpretedThrowException() : null,
        SameAgent => slots[slot] == slots[slot + 1] ? 1 : 0,
        Precedes => slots[slot] < slots[slot + 1] && TemplateIn(slot) == TemplateIn(slot + 1) ? 1 : 0,
        FactOf fact => population.FactOf(fact.Fact, AgentIn(slot)),
        Throw => throw new InterpretedThrowException(),
        GiveUp giveUp => throw Watchdog.Stop(new Site(procedure), giveUp.Reason),
        _ => throw CodeTree.Unknown(node),
    };

    long? Compute(Compute compute, long? left, long? right, int procedure)
    {
        if (left is not { } first || right is not { } second)
            return null;
        if (Arithmetic.IsUpToPlatform(compute.Operator, compute.Type, first, second))
            throw Watchdog.GiveUp(new Site(procedure), "uses a division of the least integer by -1");
        return Arithmetic.Apply(compute.Operator, compute.Type, compute.IsChecked, first, second) ?? throw new InterpretedThrowException();
    }

    int AgentIn(int slot) => (int)(slots[slot] ?? throw new InterpretedThrowException());

    int TemplateIn(int slot) => population.ComponentOf(AgentIn(slot));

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
        Watchdog.Spend(site, cost);
        long round = (++slots[slot]).GetValueOrDefault();
        if (round >= Watchdog.FirstWatchedRound)
            loopSnapshots[slot] = Watchdog.Watch(site, loopSnapshots[slot], round);
    }

    long? AccessEntry(Code access, int slot, int procedure)
    {
        var place = (Field)(access is Store store ? store.Place : ((Load)access).Place);
        var entries = population.EntriesOf(place.Component);
        int field = place.Index + (int)slots[slot + 1]!.Value;
        var keys = new long?[place.Keys!.Count];
        Array.Copy(slots, slot + 2, keys, 0, keys.Length);
        int index = entries.IndexOf(field, keys);
        int address = addresses[AgentIn(slot)] + entries.Declared.Fields.Count + index;
        if (access is Load)
            return index < 0 ? entries.Declared.Fields[field].Domain.Decode(0) : memory[address];
        if (index < 0)
            throw Watchdog.GiveUp(new Site(procedure), $"gives '{entries.Declared.Fields[field].Name}' a key that is out of its range");

        long? value = slots[slot + 2 + keys.Length];
        for (int left = entries.CountAlike(field, keys.Length); left > 0; left--)
            memory[address++] = value;
        return value;
    }

    /// <param name="body">The instruction after that of the scan.</param>
    long? RunScan(int procedure, Listing listing, int frame, int body)
    {
        var (site, head) = (new Site(procedure), listing.Instructions[body - 1]);
        var scan = (Scan)head.Node;
        var ranges = population.EntriesOf(scan.Component).RangesOf(scan);
        int passed = 0;
        for (int round = (int)EntryTable.CountCombinations(ranges) - 1; round >= 0; round--)
        {
            Watchdog.Spend(site, head.Argument - body);
            var keys = EntryTable.Combination(ranges, round);
            for (int key = 0; key < keys.Length; key++)
                memory[scan.Registers[key]] = keys[key];
            passed += Passes() ? 1 : 0;
            if (passed > 0 && scan.Kind == SweepKind.Some)
                return keys[0];
        }

        return scan.Kind switch
        {
            SweepKind.Any => passed > 0 ? 1 : 0,
            SweepKind.Count => passed,
            SweepKind.ForEach => 0,
            _ => throw Watchdog.GiveUp(site, "finds no item where there must be one"),
        };

        bool Passes()
        {
            try
            {
                return Run(procedure, listing, frame, body) == 1;
            }
            catch (InterpretedThrowException) when (scan.Kind == SweepKind.Any)
            {
                throw Watchdog.GiveUp(site, "has a test that throws for an item, which the collection may or may not come to");
            }
        }
    }

    bool TakeNextAgent(Sweep sweep, int slot)
    {
        for (int member = (int)slots[slot + 2]!.Value; member < population.Count; member++)
        {
            if (!IsSwept(sweep, slot, member))
                continue;
            memory[sweep.Register] = member;
            slots[slot + 2] = member + 1;
            return true;
        }

        long? passed = slots[slot], failed = slots[slot + 1];
        slots[slot] = sweep.Kind switch
        {
            SweepKind.All => failed == 0 ? 1 : 0,
            SweepKind.Any => passed > 0 ? 1 : 0,
            SweepKind.Count => passed,
            SweepKind.ForEach => 0,
            _ => throw CodeTree.Unknown(sweep),
        };
        return false;
    }

    bool IsSwept(Sweep sweep, int slot, int member)
    {
        for (int index = 0; index < sweep.Except.Count; index++)
        {
            if (slots[slot + SweepSlots + index] == member)
                return false;
        }

        return sweep.Templates.Contains(population.ComponentOf(member));
    }
}
