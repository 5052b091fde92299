namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>An instruction takes its operands from its slot and the following ones, and leaves its result in its slot.</summary>
internal enum Opcode
{
    Constant,

    /// <summary>Does what its node says, which is neither control flow nor an access to memory.</summary>
    Apply,
    Load,
    Store,
    LoadOwn,
    StoreOwn,

    /// <summary>Turns an agent into the address of one of its fields.</summary>
    AddressOfField,
    AddOffset,
    LoadAt,
    StoreAt,
    Jump,
    JumpUnless,
    StartLoop,
    StartRound,
    Invoke,
    Return,

    /// <summary>Puts the next agent of a sweep in its register, or jumps with the sweep's result.</summary>
    NextAgent,
    Tally,

    /// <summary>Loads or stores an entry. The operands are the owner, the offset, the keys and any value.</summary>
    AccessEntry,

    /// <summary>Runs the instructions that follow it for each combination of keys, and then jumps past them.</summary>
    Scan,
    Mark,
}

/// <param name="Slot">Counted from the start of the procedure's frame.</param>
/// <param name="Argument">An address, the index of a field, or where to jump.</param>
/// <param name="Node">Has the remaining details.</param>
internal readonly record struct Instruction(Opcode Opcode, int Slot, int Argument, Code Node);

/// <param name="Slots">The size of the frame.</param>
internal sealed record Listing(Instruction[] Instructions, int Slots);
