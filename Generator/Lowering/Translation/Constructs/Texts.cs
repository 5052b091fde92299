namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Messages. No step depends on one, so all that counts is what making it does.</summary>
internal sealed class Texts(MethodTranslation translation) : Translator(translation)
{
    public Opaque Make(IOperation text)
    {
        switch (text)
        {
            case { ConstantValue.HasValue: true } or IInterpolatedStringTextOperation:
            case IParameterReferenceOperation when Variables.Find(text) is Opaque:
            case IPropertyReferenceOperation { Property.Name: "Message", Instance: { } exception } when HasPlainMessage(exception):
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
                throw Here.Uses("a message that is more than text and numbers", text.Syntax.GetLocation());
        }

        return new Opaque();
    }

    // No exception that lowered code can make overrides its message.
    bool HasPlainMessage(IOperation exception) => Variables.Find(exception) is Thrown;
}
