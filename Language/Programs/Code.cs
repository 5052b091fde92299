using PiisDsl.Language.Formulas;

namespace PiisDsl.Language.Programs;

/// <summary>
/// A node of a step program. Every node has a value: null, or a number. A bool is 0 or 1, an enum its number, a <c>ulong</c> its bits,
/// and an agent or the environment its number in the <see cref="Models.Population"/>. Operands run from left to right, and once one of
/// them has thrown, given up or exited, nothing more of the node runs.
/// </summary>
internal abstract record Code
{
    /// <summary>An index into <see cref="StepProgram.Marks"/>. It changes neither what the node means nor what it equals.</summary>
    public int? Mark { get; init; }

    public virtual bool Equals(Code? other) => EqualityContract == other?.EqualityContract;

    public override int GetHashCode() => EqualityContract.GetHashCode();
}

internal sealed record Number(long? Value) : Code;

/// <summary>The member whose routine or proposition was called from outside.</summary>
internal sealed record Self : Code;

internal sealed record SharedEnvironment : Code;

internal sealed record Load(Place Place) : Code;

/// <summary>Finds the place, then the value. It gives that value. Ranges are checked only when the step ends.</summary>
internal sealed record Store(Place Place, Code Value) : Code;

/// <summary>Gives the value of its last item, or 0 if it has none.</summary>
internal sealed record Sequence(ValueList<Code> Items) : Code;

/// <param name="Test">0 or 1, never null.</param>
internal sealed record Conditional(Code Test, Code WhenTrue, Code WhenFalse) : Code;

/// <summary>Ends when its body does, or at an <see cref="Exit"/> with its label. Its value has no meaning.</summary>
internal sealed record Block(int Label, Code Body) : Code;

/// <summary>Leaves the enclosing <see cref="Block"/> with this label, which is in the same procedure.</summary>
internal sealed record Exit(int Label) : Code;

/// <summary>Repeats its body until something leaves it.</summary>
/// <param name="Site">Tells the generator which loop of the source this is.</param>
internal sealed record Loop(Code Body, int Site) : Code;

/// <summary>Evaluates the arguments, and gives the value of the procedure's body.</summary>
internal sealed record Invoke(int Procedure, ValueList<Code> Arguments) : Code;

/// <summary>The C# throws here. Nothing catches it, so the step is a fault.</summary>
internal sealed record Throw : Code;

/// <summary>The program cannot say what the C# does from here on. Only the real method can.</summary>
/// <param name="Reason">A clause without a full stop.</param>
internal sealed record GiveUp(string Reason) : Code;

/// <summary>A bool is an unsigned integer of one bit.</summary>
internal readonly record struct IntegerType(int Bits, bool IsSigned)
{
    public bool IsUnsigned64 => Bits == 64 && !IsSigned;
}

internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    ExclusiveOr,
    LeftShift,
    RightShift,
    UnsignedRightShift,
}

/// <summary>
/// C#'s operator on values of a type of 32 or 64 bits, or a bitwise one on bools. It is null if an operand is. A shift masks its count.
/// Dividing by zero throws, as does a checked sum, difference or product that overflows. Dividing the least value by -1 gives up.
/// </summary>
internal sealed record Compute(Operator Operator, IntegerType Type, bool IsChecked, Code Left, Code Right) : Code;

/// <summary>Compares numbers as C# does: null equals null alone, and is neither less nor greater than anything.</summary>
internal sealed record Compare(Relation Relation, bool IsUnsigned64, Code Left, Code Right) : Code;

/// <summary>A cast between integers. Null stays null, and a checked cast that loses the value throws.</summary>
internal sealed record Cast(IntegerType From, IntegerType To, bool IsChecked, Code Operand) : Code;

/// <summary>Reference equality. <see cref="Compare"/> may test a reference only against null.</summary>
internal sealed record SameAgent(Code Left, Code Right) : Code;

/// <summary>The left agent stands before the right one in their template's topology. It is false if either is null.</summary>
internal sealed record Precedes(Code Left, Code Right) : Code;

internal enum AgentFact
{
    /// <summary>The index of its template in the model.</summary>
    Template,
    Next,
    Previous,
    IsFirst,
}

/// <summary>Something about an agent that never changes. It throws on null.</summary>
internal sealed record FactOf(AgentFact Fact, Code Agent) : Code;

internal enum SweepKind
{
    All,
    Any,
    Count,
    ForEach,

    /// <summary>
    /// For a <see cref="Scan"/> of one key: a value that passes. There is one, and only on summaries does it matter which.
    /// </summary>
    Some,
}

/// <summary>
/// Runs a body for every agent of some templates but the excepted ones, with the agent in a register. It never stops early. The order
/// cannot matter: a test writes no field, a change writes only its own agent's fields and reads no other swept agent's, and no register
/// that the body writes is read by a later round or after the sweep.
/// </summary>
/// <param name="Except">The caller and the agent parameters. They may be null.</param>
/// <param name="Body">0 or 1, except in <see cref="SweepKind.ForEach"/>.</param>
internal sealed record Sweep(SweepKind Kind, ValueList<int> Templates, ValueList<Code> Except, int Register, Code Body) : Code;

/// <summary>
/// Runs a body for every combination of some keys of a keyed field, with each key in a register. As in a <see cref="Sweep"/> the order
/// cannot matter: a change reads and writes, of any field that it writes, only what belongs to the keys of its own round. Real collections
/// stop a search early, in an order that nobody knows, so a test that throws in <see cref="SweepKind.Any"/> gives up.
/// </summary>
/// <param name="FirstKey">The index among the field's keys of the one in the first register.</param>
internal sealed record Scan(SweepKind Kind, int Component, int Field, int FirstKey, ValueList<int> Registers, Code Body) : Code;

/// <summary>
/// Whether <see cref="Models.ModelShape.SummarisesLists"/>. It is only ever the test of a conditional, of which the runtime keeps one side.
/// </summary>
internal sealed record IsSummary : Code;

/// <summary>A number that no Guid has had. It stands only in an async action or the environment's start, and in no sweep.</summary>
internal sealed record NewGuid : Code;

/// <summary>Any bool, or any count. Only the code for summaries of lists has it.</summary>
internal sealed record Guess(bool IsCount) : Code;

/// <param name="Offset">Is added to the index. The code before has made sure that the sum stays within one array or queue.</param>
internal abstract record Place(int Index, Code? Offset);

/// <summary>A local, a parameter or an intermediate value. It is always written before its value matters.</summary>
internal sealed record Register(int Index, Code? Offset = null) : Place(Index, Offset);

/// <summary>A field of a member, by its index in the shape. The owner is evaluated before the offset, and null throws.</summary>
/// <param name="Component">The owner's template, or the environment.</param>
internal sealed record Field(Code Owner, int Component, int Index, Code? Offset = null) : Place(Index, Offset)
{
    /// <summary>
    /// Null unless the field is keyed. They are evaluated last. With a key out of its range, a load gives the first value of the field's
    /// domain, and a store gives up. A store may leave out the last keys, and then sets all entries that begin with the others.
    /// </summary>
    public ValueList<Code>? Keys { get; init; }
}
