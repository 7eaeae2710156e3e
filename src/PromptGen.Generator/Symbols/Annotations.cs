using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Symbols;

/// <summary>Turns a member's validation attributes into the keywords that are sent to the model and checked on its reply.</summary>
internal sealed class Annotations(PromptType type)
{
    private const string Namespace = "System.ComponentModel.DataAnnotations";

    public DataMap Keywords { get; } = [];

    public bool IsRequired { get; private set; }

    /// <summary>The attributes that no keyword can express.</summary>
    public List<string> Unchecked { get; } = [];

    private bool IsString => type is ScalarType { Scalar.Id: "String" };

    public static bool IsValidation(AttributeData attribute) =>
        attribute.AttributeClass?.Lineage().Any(one => one.ToDisplayString() == Namespace + ".ValidationAttribute")
        == true;

    public static string Display(AttributeData attribute) =>
        $"[{System.Text.RegularExpressions.Regex.Replace(attribute.AttributeClass!.Name, "Attribute$", "")}]";

    public void Add(AttributeData attribute)
    {
        if (attribute.AttributeClass?.ToDisplayString() == "System.ComponentModel.DisplayNameAttribute")
            Keywords.Add("title", attribute.Argument() as string);

        var isBuiltIn = attribute.AttributeClass?.ContainingNamespace.ToDisplayString() == Namespace;
        if (IsValidation(attribute) && !(isBuiltIn && TryAdd(attribute)))
            Unchecked.Add(Display(attribute));
    }

    private bool TryAdd(AttributeData attribute) =>
        attribute.AttributeClass!.Name switch
        {
            "RequiredAttribute" => Require(attribute),
            "RangeAttribute" => Range(attribute),
            "MinLengthAttribute" => Length(attribute.Argument(), null),
            "MaxLengthAttribute" => Length(null, attribute.Argument()),
            "LengthAttribute" => Length(attribute.Argument(), attribute.Argument(1)),
            "StringLengthAttribute" => Length(attribute.Named("MinimumLength"), attribute.Argument()),
            "RegularExpressionAttribute" => OfText(
                ("pattern", attribute.Argument() as string ?? ""),
                (SchemaKeywords.WholePattern, true)
            ),
            "EmailAddressAttribute" => OfText(("format", "email"), (SchemaKeywords.Format, "email")),
            "UrlAttribute" => OfText(("format", "uri"), (SchemaKeywords.Format, "url")),
            "Base64StringAttribute" => OfText(("contentEncoding", "base64"), (SchemaKeywords.Format, "base64")),
            "AllowedValuesAttribute" => Values("enum", attribute),
            "DeniedValuesAttribute" => Values(SchemaKeywords.Denied, attribute),
            "DataTypeAttribute" => DataType(attribute),
            "EnumDataTypeAttribute" => type is EnumType,
            _ => false,
        };

    private bool Require(AttributeData attribute)
    {
        IsRequired = true;
        Keywords.Flag(SchemaKeywords.Filled, IsString && attribute.Named("AllowEmptyStrings") is not true);
        return true;
    }

    private bool Range(AttributeData attribute)
    {
        var first = attribute.ConstructorArguments.Length - 2;
        if (!type.IsNumber || first < 0)
            return false;

        return Bound(
                attribute.Named("MinimumIsExclusive") is true ? "exclusiveMinimum" : "minimum",
                attribute.Argument(first)
            )
            && Bound(
                attribute.Named("MaximumIsExclusive") is true ? "exclusiveMaximum" : "maximum",
                attribute.Argument(first + 1)
            );
    }

    private bool Bound(string keyword, object? limit)
    {
        if (limit is double real && (double.IsInfinity(real) || Math.Abs(real) == double.MaxValue))
            return true;

        var number = limit is string text ? DataScalar.NumberOrText(text, default) : Constants.ToData(limit);
        var isNumber = number is DataScalar { Kind: ScalarKind.Number };
        Keywords.Add(keyword, isNumber ? number : null);
        return isNumber;
    }

    private bool Length(object? least, object? most)
    {
        var unit =
            IsString ? "Length"
            : type is ListType ? "Items"
            : type is MapType ? "Properties"
            : null;
        if (unit is not null && least is int and > 0)
            Keywords.Add("min" + unit, Constants.ToData(least));
        if (unit is not null && most is int and >= 0)
            Keywords.Add("max" + unit, Constants.ToData(most));
        return unit is not null;
    }

    private bool OfText(params (string Keyword, DataNode Value)[] keywords)
    {
        foreach (var (keyword, value) in IsString ? keywords : [])
            Keywords.Add(keyword, value);
        return IsString;
    }

    private bool Values(string keyword, AttributeData attribute)
    {
        if (
            type is not (ScalarType or EnumType { Shape.IsFlags: false })
            || attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Array, IsNull: false } values]
        )
            return false;

        var given = values.Values.Where(value => !value.IsNull);
        Keywords.Add(keyword, new DataList(given.Select(value => Constants.ToData(value.Value, value.Type, type))));
        return true;
    }

    // It describes a value, and checks nothing.
    private bool DataType(AttributeData attribute)
    {
        var kind = attribute.ConstructorArguments.FirstOrDefault();
        var name = kind
            .Type?.GetMembers()
            .OfType<IFieldSymbol>()
            .FirstOrDefault(one => Equals(one.ConstantValue, kind.Value))
            ?.Name;
        var format = name switch
        {
            "DateTime" => "date-time",
            "Date" => "date",
            "Time" => "time",
            "EmailAddress" => "email",
            "Url" or "ImageUrl" => "uri",
            _ => null,
        };
        Keywords.Add("format", IsString ? format : null);
        return true;
    }
}
