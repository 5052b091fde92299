using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>Runs a step program on the values of one system. Its memory holds the registers, and then each member's fields.</summary>
internal sealed partial class Interpreter
{
    /// <summary>The slots that a sweep needs before those of its excepted agents.</summary>
    public const int SweepSlots = 3;

    readonly Population population;
    readonly int[] addresses;
    readonly long?[] memory;
    readonly Listing?[] listings;
    long?[] slots = new long?[64];
    Snapshot?[] loopSnapshots = new Snapshot?[64];
    int self;

    public Interpreter(StepProgram program, Population population)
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
        callSnapshots = new Snapshot?[listings.Length];
    }

    public StepProgram Program { get; }

    /// <summary>Is told the mark and the value of each marked node that has run.</summary>
    public Action<int, long?>? OnMark { get; init; }

    public long?[] Memory => memory;

    public int AddressOf(int member) => addresses[member];

    long? Run(int procedure, Listing listing, int frame)
    {
        var instructions = listing.Instructions;
        int own = addresses[self];
        for (int next = 0; ;)
        {
            ref readonly var instruction = ref instructions[next++];
            int slot = frame + instruction.Slot;
            switch (instruction.Opcode)
            {
                case Opcode.Constant:
                    slots[slot] = ((Number)instruction.Node).Value;
                    break;
                case Opcode.Self:
                    slots[slot] = self;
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
                case Opcode.Throw:
                    throw new InterpretedThrowException();
                case Opcode.GiveUp:
                    throw Stop(new Site(procedure), ((GiveUp)instruction.Node).Reason);
                case Opcode.Compute:
                    slots[slot] = Compute((Compute)instruction.Node, slots[slot], slots[slot + 1], procedure);
                    break;
                case Opcode.Compare:
                    var compare = (Compare)instruction.Node;
                    slots[slot] = Arithmetic.Holds(compare.Relation, compare.IsUnsigned64, slots[slot], slots[slot + 1]) ? 1 : 0;
                    break;
                case Opcode.Cast:
                    slots[slot] = Cast((Cast)instruction.Node, slots[slot]);
                    break;
                case Opcode.SameAgent:
                    slots[slot] = slots[slot] == slots[slot + 1] ? 1 : 0;
                    break;
                case Opcode.Precedes:
                    slots[slot] = Precedes(slots[slot], slots[slot + 1]) ? 1 : 0;
                    break;
                case Opcode.Fact:
                    slots[slot] = FactOf(((FactOf)instruction.Node).Fact, AgentIn(slot));
                    break;
                case Opcode.NextAgent:
                    next = TakeNextAgent((Sweep)instruction.Node, slot) ? next : instruction.Argument;
                    break;
                case Opcode.Tally:
                    slots[slots[slot + instruction.Argument] == 1 ? slot : slot + 1]++;
                    break;
                case Opcode.Mark:
                    OnMark!(instruction.Argument, slots[slot]);
                    break;
                default:
                    throw CodeTree.Unknown(instruction.Node);
            }
        }
    }

    static long? Cast(Cast cast, long? operand) => operand switch
    {
        null => null,
        { } value when cast.IsChecked && !cast.To.Holds(value, cast.From) => throw new InterpretedThrowException(),
        { } value => cast.To.Wrap(value),
    };

    long? Compute(Compute compute, long? left, long? right, int procedure)
    {
        if (left is not { } first || right is not { } second)
            return null;
        if (Arithmetic.IsUpToPlatform(compute.Operator, compute.Type, first, second))
            throw Stop(new Site(procedure), $"'{Program.Procedures[procedure].Name}' uses a division of the least integer by -1");
        return Arithmetic.Apply(compute.Operator, compute.Type, compute.IsChecked, first, second) ?? throw new InterpretedThrowException();
    }

    int AgentIn(int slot) => (int)(slots[slot] ?? throw new InterpretedThrowException());

    bool Precedes(long? left, long? right) => left < right && population.ComponentOf((int)left) == population.ComponentOf((int)right);

    long? FactOf(AgentFact fact, int agent) => fact switch
    {
        AgentFact.Template => population.ComponentOf(agent),
        AgentFact.Next => population.Next(agent),
        AgentFact.Previous => population.Previous(agent),
        AgentFact.IsFirst => population.NumberOf(agent) == 0 ? 1 : 0,
        _ => throw new ArgumentOutOfRangeException(nameof(fact)),
    };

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

        for (int index = 0; index < sweep.Templates.Count; index++)
        {
            if (sweep.Templates[index] == population.ComponentOf(member))
                return true;
        }

        return false;
    }
}
