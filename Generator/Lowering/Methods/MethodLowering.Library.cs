using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>The library methods whose meaning is built in.</summary>
internal sealed partial class MethodLowering
{
    /// <summary>Null, with nothing emitted, for any other method.</summary>
    Code[]? LibraryCall(IInvocationOperation call)
    {
        var (method, owner) = (call.TargetMethod, call.TargetMethod.ContainingType);
        return (owner.DottedName(), method.Name) switch
        {
            (_, "Equals") => EqualsCall(call),
            ("System.Object", "ReferenceEquals") =>
                [AreSameAgent(Unconverted(call.Arguments[0].Value), Unconverted(call.Arguments[1].Value))],
            ("System.Enum", "HasFlag") => HasFlag(Unconverted(call.Instance!), Unconverted(call.Arguments[0].Value)),
            ("System.Nullable", "GetValueOrDefault") => ValueOrDefault(call.Instance!, call.Arguments.FirstOrDefault()?.Value),
            ("PiisDsl.Others", _) => OthersCall(call),
            ("System.Collections.Generic.Queue", _) => QueueCall(call) ?? Query(call),
            ("System.Linq.Enumerable" or "System.MemoryExtensions", "SequenceEqual") => SequenceEqual(call),
            ("System.Linq.Enumerable", _) or ("System.MemoryExtensions", "Contains" or "IndexOf") => Query(call),
            ("System.Array", _) when method.IsStatic => ArrayCall(call),
            ("System.Threading.Interlocked" or "System.Threading.Thread", "MemoryBarrier") => [Nothing],
            ("System.Threading.Interlocked" or "System.Threading.Volatile", _) => Atomic(call),
            ("System.Diagnostics.Debug" or "System.Diagnostics.Trace", "Assert" or "Fail") => [Assertion(call)],
            ("System.ArgumentNullException", "ThrowIfNull") when call.Arguments is [var value, { IsImplicit: true }] =>
                [ThrowIf(IsNull(Reference(Unconverted(value.Value))))],
            (var type, "Min" or "Max" or "Abs" or "Clamp" or "Sign") when type == "System.Math" || Scalar.Of(owner) is not null =>
                MathCall(call),
            _ => null,
        };
    }

    Code[]? EqualsCall(IInvocationOperation call)
    {
        var operands = call.Arguments.Select(argument => argument.Value).Prepend(call.Instance)
            .OfType<IOperation>().Select(Unconverted).ToList();
        if (operands is not [var left, var right] || !left.Type.IsSameAs(right.Type) || layouts.Of(left.Type) is not { } layout)
            return null;

        // The method gets a struct by reference, so an argument with effects could change it.
        if (!Layouts.IsAgent(layout) && !IsPlainRead(right))
            return null;
        Code[] first = Cells(left), second = Cells(right);
        if (call.Instance is not null && Layouts.IsAgent(layout))
            RequireAgent(first[0]);
        return [AreEqual(first, second, layout)];
    }

    static bool IsPlainRead(IOperation operation) => operation switch
    {
        { ConstantValue.HasValue: true } or IDefaultValueOperation or IInstanceReferenceOperation => true,
        ILocalReferenceOperation or IParameterReferenceOperation => true,
        IFieldReferenceOperation field => field.Instance is null || IsPlainRead(field.Instance),
        IConversionOperation { OperatorMethod: null } conversion => IsPlainRead(conversion.Operand),
        ITupleOperation tuple => tuple.Elements.All(IsPlainRead),
        _ => false,
    };

    Code[]? HasFlag(IOperation value, IOperation flag)
    {
        if (value.Type?.TypeKind != TypeKind.Enum || !value.Type.IsSameAs(flag.Type))
            return null;
        Code all = Pinned(value), sought = Pinned(flag);
        return [Comparing(Relation.Equal, Computing(Operator.And, ScalarOf(value).Promoted, false, all, sought), sought)];
    }

    // The method gets its receiver by reference, so an argument with effects could change it.
    Code[]? ValueOrDefault(IOperation nullable, IOperation? fallback)
    {
        if (fallback is not null && !IsPlainRead(fallback))
            return null;
        var cells = Cells(nullable);
        var (value, layout) = Unwrap(cells, LayoutOf(nullable));
        var otherwise = fallback is null ? Layouts.DefaultOf(layout) : Cells(fallback);
        return Merge(layout, give => If(HasValue(cells, LayoutOf(nullable)), give(() => value), give(() => otherwise)));
    }

    Code[]? MathCall(IInvocationOperation call)
    {
        if (Scalar.Of(call.TargetMethod.Parameters[0].Type) is not { } type)
            return null;
        var values = Array.ConvertAll(Arguments(call.Arguments), argument => Read(argument)[0]);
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
            || layouts.Of(call.TargetMethod.Parameters[0].Type) is not ScalarLayout layout
            || Scalar.Of(layout.Type) is { IsNullable: true })
        {
            return null;
        }

        var arguments = Arguments(call.Arguments);
        var variable = (Storage)arguments[0];
        var before = Pin(variable.Load(), layout);
        var operand = arguments.Length > 1 ? Read(arguments[1])[0] : One;
        return name switch
        {
            "Read" => [before],
            "Write" => Write(variable, [operand]),
            "Exchange" => [InOrder(Set(operand), before)],
            "CompareExchange" => [InOrder(If(IsExpected(Read(arguments[2])[0]), Set(operand)), before)],
            "Increment" or "Add" => [Set(Combined(Operator.Add))],
            "Decrement" => [Set(Combined(Operator.Subtract))],
            _ => [InOrder(Set(Combined(name == "And" ? Operator.And : Operator.Or)), before)],
        };

        Code Set(Code value) => Scoped(() => Write(variable, [value])[0]);

        Code Combined(Operator kind) => Computing(kind, Scalar.Of(layout.Type)!.Value.Promoted, false, before, operand);

        Code IsExpected(Code expected) => Layouts.IsAgent(layout) ? Same(before, expected) : Comparing(Relation.Equal, before, expected);
    }

    Code Assertion(IInvocationOperation call)
    {
        var holds = Zero;
        foreach (var argument in call.Arguments.Where(argument => argument.ArgumentKind != ArgumentKind.DefaultValue))
        {
            if (argument.Parameter!.Type.SpecialType == SpecialType.System_Boolean)
                holds = Pinned(argument.Value);
            else if (argument.Value is not IInterpolatedStringHandlerCreationOperation)
                Message(argument.Value);
        }

        return ThrowIf(Not(holds));
    }

    /// <summary>Runs what making a message does, beyond making it. Only a message with a handler is left out if all is well.</summary>
    void Message(IOperation text)
    {
        switch (text)
        {
            case { ConstantValue.HasValue: true } or IInterpolatedStringTextOperation:
                break;
            case IInterpolatedStringOperation interpolated:
                foreach (var part in interpolated.Parts)
                    Message(part);
                break;
            case IInterpolationOperation { FormatString: null } hole when Scalar.Of(Unconverted(hole.Expression).Type) is not null:
                Emit(Effect(Unconverted(hole.Expression)));
                break;
            default:
                throw Uses("a message that is more than text and numbers", text);
        }
    }
}
