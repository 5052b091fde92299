using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>Chooses the lowering for each library method whose meaning is built in, and has that of the small ones.</summary>
internal sealed class LibraryCalls(MethodTranslation translation) : Translator(translation)
{
    /// <summary>Null, with nothing emitted, for any other method.</summary>
    public Code[]? TryLower(IInvocationOperation call)
    {
        var (method, owner) = (call.TargetMethod, call.TargetMethod.ContainingType);
        return (owner.DottedName(), method.Name) switch
        {
            (_, "Equals") => Equalities.EqualsCall(call),
            ("System.Object", "ReferenceEquals") =>
                [Equalities.AreSameAgent(call.Arguments[0].Value.Unconverted(), call.Arguments[1].Value.Unconverted())],
            ("System.Guid", "NewGuid") => [MakeGuid()],
            ("System.Enum", "HasFlag") => HasFlag(call.Instance!.Unconverted(), call.Arguments[0].Value.Unconverted()),
            ("System.Nullable", "GetValueOrDefault") => Nullables.ValueOrDefault(call.Instance!, call.Arguments.FirstOrDefault()?.Value),
            ("PiisDsl.Others", _) => Agents.OthersCall(call),
            (var type, _) when type.StartsWith("System.Collections.Generic.", StringComparison.Ordinal) => Collections.TryLower(call),
            ("System.Linq.Enumerable" or "System.MemoryExtensions", "SequenceEqual") => ArrayMethods.SequenceEqual(call),
            ("System.Linq.Enumerable", _) or ("System.MemoryExtensions", "Contains" or "IndexOf") => Queries.TryLower(call),
            ("System.Array", _) when method.IsStatic => ArrayMethods.TryLower(call),
            ("System.Threading.Interlocked" or "System.Threading.Thread", "MemoryBarrier" or "MemoryBarrierProcessWide") => [Nothing],
            ("System.Threading.Volatile", "ReadBarrier" or "WriteBarrier") => [Nothing],
            ("System.Threading.Interlocked" or "System.Threading.Volatile", _) => Atomic(call),
            ("System.Diagnostics.Debug" or "System.Diagnostics.Trace", "Assert" or "Fail") => [Assertion(call)],
            ("System.ArgumentNullException", "ThrowIfNull") when call.Arguments is [var value, { IsImplicit: true }] =>
                [ThrowIf(IsNull(Equalities.Reference(value.Value.Unconverted())))],
            ("System.ObjectDisposedException", "ThrowIf") when call.Arguments is [var test, var name] && IsThis(name.Value) =>
                [Exceptions.ThrowIf(Expressions.Value(test.Value), "System.ObjectDisposedException")],
            (var type, "Min" or "Max" or "Abs" or "Clamp" or "Sign") when type == "System.Math" || Scalar.Of(owner) is not null =>
                MathCall(call),
            _ => null,
        };
    }

    static bool IsThis(IOperation operation) => operation.Unconverted() is IInstanceReferenceOperation;

    /// <summary>Guids are numbered as they are made, so there must be one order in which that happens.</summary>
    NewGuid MakeGuid() => Here.Context switch
    {
        { Isolation: { } place } => throw Here.Uses($"'Guid.NewGuid' in {place}"),
        { SweepDepth: > 0 } => throw Here.Uses("'Guid.NewGuid' for each of several agents or items"),
        _ when !Linker.Model.Shape.HasGuids => throw Here.Uses("'Guid.NewGuid', although no field holds a Guid"),
        _ => new NewGuid(),
    };

    Code[]? HasFlag(IOperation value, IOperation flag)
    {
        if (value.Type?.TypeKind != TypeKind.Enum || !value.Type.IsSameAs(flag.Type))
            return null;
        Code all = Expressions.Pinned(value), sought = Expressions.Pinned(flag);
        return [Equal(Computing(Operator.And, Here.ScalarOf(value).Promoted, false, all, sought), sought)];
    }

    Code[]? MathCall(IInvocationOperation call)
    {
        if (Scalar.Of(call.TargetMethod.Parameters[0].Type) is not { } type)
            return null;
        var values = Array.ConvertAll(Calls.Arguments(call.Arguments), argument => Steps.Read(argument)[0]);
        var value = values[0];
        return call.TargetMethod.Name switch
        {
            "Min" => [If(IsLess(value, values[1]), value, values[1])],
            "Max" => [If(IsLess(value, values[1]), values[1], value)],
            "Clamp" => [If(IsLess(values[2], values[1]), new Throw(), Clamped(values[1], values[2]))],
            "Sign" => [If(IsLess(value, Zero), new Number(-1), Comparing(Relation.NotEqual, value, Zero))],
            _ => [If(IsLess(value, Zero), Opposite(), value)],
        };

        Code Clamped(Code least, Code greatest) => If(IsLess(value, least), least, If(IsLess(greatest, value), greatest, value));

        Code Opposite() => Casting(type.Promoted, type.Integer, true, Computing(Operator.Subtract, type.Promoted, true, Zero, value));

        Code IsLess(Code left, Code right) => Comparing(Relation.Less, left, right, type.Integer.IsUnsigned64);
    }

    // A step is atomic, so these are plain reads and writes.
    Code[]? Atomic(IInvocationOperation call)
    {
        string name = call.TargetMethod.Name;
        if (name is not ("Read" or "Write" or "Exchange" or "CompareExchange" or "Increment" or "Decrement" or "Add" or "And" or "Or")
            || Layouts.Of(call.TargetMethod.Parameters[0].Type) is not ScalarLayout layout
            || Scalar.Of(layout.Type) is { IsNullable: true })
        {
            return null;
        }

        var arguments = Calls.Arguments(call.Arguments);
        var variable = (Storage)arguments[0];
        var before = Steps.Pin(variable.Load(), layout);
        var operand = arguments.Length > 1 ? Steps.Read(arguments[1])[0] : One;
        return name switch
        {
            "Read" => [before],
            "Write" => Steps.Write(variable, [operand]),
            "Exchange" => [InOrder(Set(operand), before)],
            "CompareExchange" => [InOrder(If(IsExpected(Steps.Read(arguments[2])[0]), Set(operand)), before)],
            "Increment" or "Add" => [Set(Combined(Operator.Add))],
            "Decrement" => [Set(Combined(Operator.Subtract))],
            _ => [InOrder(Set(Combined(name == "And" ? Operator.And : Operator.Or)), before)],
        };

        Code Set(Code value) => Steps.Scoped(() => Steps.Write(variable, [value])[0]);

        Code Combined(Operator kind) => Computing(kind, Scalar.Of(layout.Type)!.Value.Promoted, false, before, operand);

        Code IsExpected(Code expected) => Layouts.IsAgent(layout) ? Same(before, expected) : Equal(before, expected);
    }

    // Only a message with a handler is left out if all is well.
    Code Assertion(IInvocationOperation call)
    {
        var holds = Zero;
        foreach (var argument in call.Arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue))
        {
            if (argument.Parameter!.Type.SpecialType == SpecialType.System_Boolean)
                holds = Expressions.Pinned(argument.Value);
            else if (argument.Value is not IInterpolatedStringHandlerCreationOperation)
                Texts.Make(argument.Value);
        }

        return ThrowIf(Not(holds));
    }
}
