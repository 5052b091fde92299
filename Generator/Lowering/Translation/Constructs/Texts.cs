namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Messages and spans of time. No step depends on one, so all that counts is what making it does.</summary>
internal sealed class Texts(MethodTranslation translation) : Translator(translation)
{
    public static bool IsOpaque(ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_String || type.DottedName() == "System.TimeSpan";

    public Opaque Make(IOperation text)
    {
        switch (text)
        {
            case { ConstantValue.HasValue: true } or IInterpolatedStringTextOperation:
            case IParameterReferenceOperation when Variables.Find(text) is Opaque:
            case IPropertyReferenceOperation { Property.Name: "Message", Instance: { } exception } when HasPlainMessage(exception):
                break;
            case IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } field } when IsOpaque(field.Type):
            case IInvocationOperation { Instance: null, Arguments: var parts } call
                when IsOpaque(call.TargetMethod.ContainingType) && call.TargetMethod.Name.StartsWith("From", StringComparison.Ordinal)
                && parts.All(part => part.Value.ConstantValue.HasValue):
                break;
            case IInterpolatedStringOperation or IBinaryOperation { OperatorMethod: null, Type.SpecialType: SpecialType.System_String }:
                foreach (var part in text.ChildOperations)
                    Make(part.Unconverted());
                break;
            case IInterpolationOperation { FormatString: null } hole:
                Make(hole.Expression.Unconverted());
                break;
            case var number when Scalar.Of(number.Type) is not null:
                Steps.Emit(Expressions.Effect(number));
                break;
            default:
                throw Here.At(text, () => text.Type?.Name == nameof(TimeSpan)
                    ? Here.Uses("a span of time that is not constant")
                    : Here.Uses("a message that is more than text and numbers"));
        }

        return new Opaque();
    }

    // No exception that lowered code can make overrides its message.
    bool HasPlainMessage(IOperation exception) => Variables.Find(exception) is Thrown;
}
