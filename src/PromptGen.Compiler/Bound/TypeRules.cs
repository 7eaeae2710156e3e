using PromptGen.Compiler.Data;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Bound;

/// <summary>How types fit each other.</summary>
internal static class TypeRules
{
    /// <summary>The type of a value that is one or the other.</summary>
    public static PromptType Either(PromptType first, PromptType second) =>
        (first, second) switch
        {
            (NullType, _) or (_, ErrorType) => second,
            (_, NullType) or (ErrorType or InferredType, _) => first,
            (_, InferredType) => second,
            (EnumType one, EnumType other) when one.Shape == other.Shape => first,
            (RecordType one, RecordType other) when one.Shape == other.Shape => first,
            (ListType one, ListType other) => new ListType(Either(one.Item, other.Item)),
            (MessagesType, MessagesType) or (MediaType, MediaType) => first,
            _ when first.IsText && second.IsText => PromptType.String,
            (ScalarType one, ScalarType other) when one.Scalar.Family == other.Scalar.Family => first,
            _ => first.IsNumber && second.IsNumber ? PromptType.Double : PromptType.Any,
        };

    public static bool Fits(PromptType given, PromptType wanted, int depth = 0) =>
        (given, wanted) switch
        {
            _ when given.IsUnchecked || wanted.IsUnchecked || depth > 8 => true,
            (EnumType one, EnumType other) => one.Shape.Values.All(value =>
                other.Shape.Values.Any(known => known.Text == value.Text)
            ),
            (_, EnumType) => false,
            (ListType one, ListType other) => Fits(one.Item, other.Item, depth + 1),
            (MapType one, MapType other) => Fits(one.Value, other.Value, depth + 1),
            (RecordType one, RecordType other) => one.Shape == other.Shape
                || other.Shape.Fields.TrueForAll(member =>
                    one.Shape.Find(member.Name) is { } own
                        ? Fits(own.Type, member.Type, depth + 1)
                        : member.Type.IsNullable
                ),
            (ScalarType one, ScalarType other) => one.Scalar.Family == other.Scalar.Family
                || (given.IsNumber && other.Scalar.Family == ScalarFamily.Real),
            _ => (given.IsText && wanted.IsText) || given.GetType() == wanted.GetType(),
        };

    /// <summary>"a list", "text" and so on, for messages.</summary>
    public static string Describe(PromptType type) =>
        type switch
        {
            ListType => "a list",
            RecordType or MapType => "an object",
            EnumType => $"an enum ({type.Display})",
            MessagesType => "a list of messages",
            MediaType => "media",
            _ => type.IsNumber ? "a number"
            : type.IsBool ? "a bool"
            : type.IsDate ? "a date"
            : type.IsText ? "text"
            : type.Display,
        };

    public static BoundExpression Record(
        IEnumerable<(string Name, BoundExpression Value)> members,
        bool omitsNulls = false
    )
    {
        var all = members.ToList();
        var shape = new RecordShape();
        shape.Fields.AddRange(all.Select(member => new Field(member.Name, member.Value.Type)));
        return new BoundCall(
            RuntimeFunctions.Record,
            new RecordType(shape),
            new BoundList([.. all.Select(member => new BoundLiteral(member.Name))], PromptType.Any),
            new BoundList([.. all.Select(member => member.Value)], PromptType.Any),
            new BoundLiteral(omitsNulls)
        );
    }

    public static BoundList List(IReadOnlyList<BoundExpression> items)
    {
        // Statements such as "x = [x]" could otherwise nest a type without end, with no nesting in the text.
        var item = items.Select(one => one.Type).DefaultIfEmpty(PromptType.Any).Aggregate(Either);
        return new BoundList(
            items,
            new ListType(item.Reach().Skip(Limits.Nesting).Any() && item is ListType ? PromptType.Any : item)
        );
    }

    /// <summary>A <c>TimeSpan</c> is text, except beside a date or another length of time.</summary>
    public static BoundExpression AsDuration(BoundExpression value, PromptType beside) =>
        value.Type is ScalarType { Scalar.Id: "TimeSpan" }
        && beside is AnyType or { IsDate: true } or ScalarType { Scalar.Id: "TimeSpan" }
            ? new BoundCall(RuntimeFunctions.Duration, PromptType.Any, value)
            : value;

    /// <summary>A value from front matter as an expression.</summary>
    public static BoundExpression Literal(DataNode value) =>
        value switch
        {
            DataList => List([.. value.Items.Select(Literal)]),
            DataMap => Record(value.Entries.Select(entry => (entry.Key, Literal(entry.Value)))),
            DataScalar { Kind: ScalarKind.Bool } => new BoundLiteral(value.IsTrue),
            DataScalar { Number: { } number } => number == (int)number
                ? new BoundLiteral((int)number)
                : new BoundLiteral(number),
            _ => new BoundLiteral(value.Text),
        };
}
