using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>The library methods that fill, copy and compare arrays.</summary>
internal sealed partial class MethodLowering
{
    Code[]? ArrayCall(IInvocationOperation call)
    {
        switch (call.TargetMethod.Name, call.Arguments.Length)
        {
            case ("Fill", 2) or ("Clear", 1):
                var arguments = Arguments(call.Arguments);
                if (arguments[0] is not Storage { Layout: ArrayLayout layout } array || Layouts.HasCollections(layout.Element))
                    throw Unsupported(call);
                var cells = arguments is [_, var value] ? Read(value) : Layouts.DefaultOf(layout.Element);
                Assign(array, [.. Enumerable.Repeat(cells, layout.Length).SelectMany(element => element)]);
                return [Nothing];
            case ("Copy", 3 or 5):
                return [Scoped(() => CopyElements(call))];
            default:
                return Query(call);
        }
    }

    void CopyElements(IInvocationOperation call)
    {
        Binding first = new Known(Zero);
        var arguments = Arguments(call.Arguments);
        if (arguments is [var one, var other, var length])
            arguments = [one, first, other, first, length];
        if (arguments is not [Storage from, Known start, Storage to, Known goal, Known count]
            || (from.Layout, to.Layout) is not (ArrayLayout read, ArrayLayout written)
            || !read.Element.Type.IsSameAs(written.Element.Type) || Layouts.HasCollections(read.Element)
            || call.TargetMethod.Parameters[^1].Type.SpecialType != SpecialType.System_Int32)
        {
            throw Unsupported(call);
        }

        Emit(ThrowIf(AnyOf([Comparing(Relation.Less, count.Value, Zero), Exceeds(start.Value, read), Exceeds(goal.Value, written)])));
        if (read.Length == 0 || written.Length == 0)
            return;

        // The two may be one array.
        var original = Stored([.. Enumerable.Range(0, read.Width).Select(from.Load)], read);
        Emit(Count(count.Value, index => Scoped(() =>
        {
            var element = Read(original.Element(read.Element, 0, Sum(start.Value, index)));
            Assign(to.Element(written.Element, 0, Sum(goal.Value, index)), element);
        })));

        Code Exceeds(Code index, ArrayLayout array) =>
            Either(Comparing(Relation.Less, index, Zero), Comparing(Relation.Greater, Sum(index, count.Value), new Number(array.Length)));

        static Code Sum(Code left, Code right) => Computing(Operator.Add, new IntegerType(64, true), false, left, right);
    }

    Code[]? SequenceEqual(IInvocationOperation call)
    {
        if (call.Arguments.Where(argument => !IsDefaultComparer(argument)).ToList() is not [var first, var second])
            return null;
        Storage left = CollectionOf(first.Value), right = CollectionOf(second.Value);
        if (left.Layout is not ArrayLayout one || right.Layout is not ArrayLayout other || !one.Element.Type.IsSameAs(other.Element.Type))
            throw Unsupported(call);
        return [one.Length != other.Length ? Zero : AllOf([.. Enumerable.Range(0, one.Length).Select(AreEqualAt)])];

        Code AreEqualAt(int index) => Scoped(() => AreEqual(ItemAt(left, index), ItemAt(right, index), one.Element));

        Code[] ItemAt(Storage array, int index) => Read(array.Element(one.Element, 0, new Number(index)));
    }
}
