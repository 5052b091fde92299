namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>Flattens a procedure into instructions, so that leaving a block is one jump and nesting takes no stack.</summary>
/// <param name="environmentAddress">Where the environment's fields start in memory.</param>
internal sealed class Assembler(int environmentAddress, bool reportsMarks)
{
    readonly List<int> openExits = [];

    // A list of structs would have to be compiled when the process starts.
    Instruction[] instructions = new Instruction[16];
    int count;
    int slots;

    public Listing Assemble(Procedure procedure)
    {
        Emit(procedure.Body, 0);
        if (openExits.Count > 0)
            throw new ArgumentException($"{procedure.Name} leaves a block that it is not in.", nameof(procedure));
        Add(Opcode.Return, 0, procedure.Body);
        Array.Resize(ref instructions, count);
        return new Listing(instructions, slots);
    }

    void Emit(Code code, int slot)
    {
        switch (code)
        {
            case SharedEnvironment or Sequence { Items.Count: 0 }:
                // The environment is member 0.
                Add(Opcode.Constant, slot, new Number(0));
                break;
            case Load load:
                EmitAccess(load, load.Place, null, slot);
                break;
            case Store store:
                EmitAccess(store, store.Place, store.Value, slot);
                break;
            case Sequence sequence:
                for (int index = 0; index < sequence.Items.Count; index++)
                {
                    if (reportsMarks || index == sequence.Items.Count - 1 || sequence.Items[index] is not Sequence { Items.Count: 0 })
                        Emit(sequence.Items[index], slot);
                }

                break;
            case Conditional conditional:
                EmitConditional(conditional, slot);
                break;
            case Block block:
                EmitBlock(block, slot);
                break;
            case Exit:
                openExits.Add(Add(Opcode.Jump, slot, code));
                break;
            case Loop loop:
                EmitLoop(loop, slot);
                break;
            case Sweep sweep:
                EmitSweep(sweep, slot);
                break;
            case Scan scan:
                EmitScan(scan, slot);
                break;
            default:
                EmitOperands(code.Children(), slot);
                Add(code is Number ? Opcode.Constant : code is Invoke ? Opcode.Invoke : Opcode.Apply, slot, code);
                break;
        }

        if (reportsMarks && code.Mark is { } mark)
            Add(Opcode.Mark, slot, code, mark);
    }

    void EmitOperands(IReadOnlyList<Code> operands, int slot)
    {
        for (int index = 0; index < operands.Count; index++)
            Emit(operands[index], slot + index);
    }

    void EmitAccess(Code access, Place place, Code? value, int slot)
    {
        if (place is Field { Keys: { } keys } keyed)
        {
            EmitOperands([keyed.Owner, keyed.Offset ?? new Number(0), .. keys, value ?? new Number(0)], slot);
            Add(Opcode.AccessEntry, slot, access);
            return;
        }

        if (place is { Offset: null } and (Register or Field { Owner: Self or SharedEnvironment }))
        {
            if (value is not null)
                Emit(value, slot);
            var (load, store) = place is Field { Owner: Self } ? (Opcode.LoadOwn, Opcode.StoreOwn) : (Opcode.Load, Opcode.Store);
            int start = place is Field { Owner: SharedEnvironment } ? environmentAddress : 0;
            Add(value is null ? load : store, slot, access, start + place.Index);
            return;
        }

        EmitAddress(access, place, slot);
        if (value is not null)
            Emit(value, slot + 1);
        Add(value is null ? Opcode.LoadAt : Opcode.StoreAt, slot, access);
    }

    void EmitAddress(Code access, Place place, int slot)
    {
        if (place is Field field)
        {
            Emit(field.Owner, slot);
            Add(Opcode.AddressOfField, slot, access, field.Index);
        }
        else
        {
            Emit(new Number(place.Index), slot);
        }

        if (place.Offset is null)
            return;
        Emit(place.Offset, slot + 1);
        Add(Opcode.AddOffset, slot, access);
    }

    void EmitConditional(Conditional conditional, int slot)
    {
        Emit(conditional.Test, slot);
        int toFalse = Add(Opcode.JumpUnless, slot, conditional);
        Emit(conditional.WhenTrue, slot);
        int toEnd = Add(Opcode.Jump, slot, conditional);
        LeadHere(toFalse);
        Emit(conditional.WhenFalse, slot);
        LeadHere(toEnd);
    }

    void EmitBlock(Block block, int slot)
    {
        int outerExits = openExits.Count;
        Emit(block.Body, slot);
        for (int index = openExits.Count - 1; index >= outerExits; index--)
        {
            if (((Exit)instructions[openExits[index]].Node).Label != block.Label)
                continue;
            LeadHere(openExits[index]);
            openExits.RemoveAt(index);
        }
    }

    // The slot counts the rounds. The argument of a round is what it costs.
    void EmitLoop(Loop loop, int slot)
    {
        Add(Opcode.StartLoop, slot, loop);
        int head = Add(Opcode.StartRound, slot, loop);
        Emit(loop.Body, slot + 1);
        Add(Opcode.Jump, slot, loop, head);
        instructions[head] = instructions[head] with { Argument = count - head };
    }

    // The slots hold how many agents passed, how many failed, the next member to look at, the excepted agents, and the body's value.
    void EmitSweep(Sweep sweep, int slot)
    {
        var zero = new Number(0);
        EmitOperands([zero, zero, zero, .. sweep.Except], slot);
        int head = Add(Opcode.NextAgent, slot, sweep);
        int bodySlot = slot + Interpreter.SweepSlots + sweep.Except.Count;
        Emit(sweep.Body, bodySlot);
        Add(Opcode.Tally, slot, sweep, bodySlot - slot);
        Add(Opcode.Jump, slot, sweep, head);
        LeadHere(head);
    }

    void EmitScan(Scan scan, int slot)
    {
        int head = Add(Opcode.Scan, slot, scan);
        Emit(scan.Body, slot);
        Add(Opcode.Return, slot, scan);
        LeadHere(head);
    }

    int Add(Opcode opcode, int slot, Code node, int argument = 0)
    {
        slots = Math.Max(slots, slot + 1);
        if (count == instructions.Length)
            Array.Resize(ref instructions, 2 * count);
        instructions[count] = new Instruction(opcode, slot, argument, node);
        return count++;
    }

    void LeadHere(int jump) => instructions[jump] = instructions[jump] with { Argument = count };
}
