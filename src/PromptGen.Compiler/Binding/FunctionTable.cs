namespace PromptGen.Compiler.Binding;

internal sealed record Parameter(string Name, char Kind, bool IsOptional);

/// <summary>A template function. <paramref name="Runtime"/> is the name that the Scriban writer calls it by.</summary>
internal sealed record Function(string Runtime, List<Parameter> Parameters, string Result)
{
    public int Required => Parameters.Count(parameter => !parameter.IsOptional);
}

/// <summary>
/// Every function that a template can call. A row is: names, <c>=runtime</c> if that differs, parameters, result.
/// A parameter's kind is s text (the default), i whole number, n number, b bool, d date, l list, q list or text, z anything with a size,
/// o object, m the name of a member of the list's items, f function, a anything, v anything without a say in inference.
/// </summary>
internal static class FunctionTable
{
    private const string Rows = """
        json object.to_json =_json | value:a indent?:i | s
        join =_join | list:l delimiter? | s
        array.join | list:l delimiter? function?:f | s
        size object.size =_size | value:z | i
        array.size =_size | list:l | i
        string.size =_size | text | i
        upcase string.upcase jinja.upper =_upcase | text | s
        downcase string.downcase jinja.lower =_downcase | text | s
        strip string.strip =_strip | text | s
        truncate string.truncate =_truncate | text length:i ellipsis? | s
        default object.default =_default | value:v default:v | either
        object.keys =_keys | value:o | texts
        object.values =_values | value:o | list
        object.has_key =_has_key | value:o key | b
        object.has_value =_has_value | value:o key | b
        object.from_json =_from_json | json | a
        object.format math.format | value:v format culture? | s
        array.add | list:l value:a | list
        array.add_range array.concat | list1:l list2:l | list
        array.compact array.reverse array.uniq | list:l | same
        array.cycle | list:l group? | item
        array.any | list:l function:f args?:a | b
        array.each | list:l function:f | list
        array.filter | list:l function:f | same
        array.first array.last | list:l | item
        array.insert_at | list:l index:i value:a | list
        array.limit | list:l count:i | same
        array.offset array.remove_at | list:l index:i | same
        array.map | list:l member:m | members
        array.sort | list:l member?:m | same
        array.contains | list:l item:v | b
        string.escape string.capitalize string.capitalizewords string.handleize string.literal string.lstrip string.rstrip string.strip_newlines | text | s
        string.md5 string.sha1 string.sha256 string.sha512 string.base64_encode string.base64_decode | text | s
        html.strip html.escape html.newline_to_br html.url_encode html.url_escape | text | s
        string.hmac_sha1 string.hmac_sha256 string.hmac_sha512 | text secretKey | s
        string.append | text with | s
        string.prepend | text by | s
        string.contains string.starts_with string.ends_with string.equals_ignore_case | text value | b
        string.empty string.whitespace | text | b
        string.pluralize | number:i singular plural | s
        string.remove string.remove_first string.remove_last | text remove | s
        string.replace | text match replace | s
        string.replace_first | text match replace fromEnd?:b | s
        string.slice string.slice1 | text start:i length?:i | s
        string.split | text match | texts
        string.to_int string.to_long | text | i
        string.to_float string.to_double | text | n
        string.truncatewords | text count:i ellipsis? | s
        string.pad_left string.pad_right | text width:i | s
        string.index_of | text search startIndex?:i count?:i stringComparison? | i
        math.abs math.ceil math.floor | value:n | a
        math.divided_by | value:n divisor:n | a
        math.minus math.modulo math.plus math.times | value:n with:n | a
        math.round | value:n precision?:i | n
        math.is_number | value:a | b
        math.uuid | | s
        math.random | minValue:i maxValue:i | i
        regex.escape regex.unescape | pattern | s
        regex.match regex.split | text pattern options? | texts
        regex.matches | text pattern options? | list
        regex.replace | text pattern replace options? | s
        date.now date.utc_now | | d
        date.add_days | date:d days:n | d
        date.add_months | date:d months:i | d
        date.add_years | date:d years:i | d
        date.add_hours | date:d hours:n | d
        date.add_minutes | date:d minutes:n | d
        date.add_seconds | date:d seconds:n | d
        date.add_milliseconds | date:d millis:n | d
        date.parse | text pattern? culture? | d
        date.parse_to_string | text output_pattern? output_culture? input_pattern? input_culture? | s
        date.to_string | datetime:d pattern culture? | s
        timespan.from_days timespan.from_hours timespan.from_minutes timespan.from_seconds timespan.from_milliseconds | value:n | a
        timespan.parse | text | a
        jinja.length jinja.count =_size | value:z | i
        jinja.string =_print_py | value | s
        jinja.safe | value:v | itself
        jinja.capitalize jinja.title jinja.escape | value | s
        jinja.e =_py_escape | value | s
        jinja.trim jinja.lstrip jinja.rstrip | value chars? | s
        jinja.strip =_py_trim | value chars? | s
        jinja.replace | value old new count?:i | s
        jinja.split | value sep? maxsplit?:i | texts
        jinja.startswith jinja.endswith | value part | b
        jinja.truncate | value length?:i killwords?:b end? leeway?:i | s
        jinja.indent | value width?:v first?:b blank?:b | s
        jinja.wordcount | value | i
        jinja.tojson | value:a indent?:i | s
        jinja.dump =_json | value:a indent?:i | s
        jinja.int | value:a default?:v | i
        jinja.float | value:a default?:v | a
        jinja.abs | value:n | a
        jinja.round | value:n precision?:i method? | a
        jinja.floordiv jinja.mod | left:n right:n | a
        jinja.add | left:v right:v | sum
        jinja.range | start:i stop?:i step?:i | numbers
        jinja.default | value:v default_value?:v boolean?:b | either
        jinja.d =_py_default | value:v default_value?:v boolean?:b | either
        jinja.list | value:q | list
        jinja.join | value:q d? attribute?:m | s
        jinja.first jinja.last | value:q | item
        jinja.reverse | value:q | same
        jinja.sort | value:l reverse?:b case_sensitive?:b attribute?:m | same
        jinja.unique | value:l case_sensitive?:b attribute?:m | same
        jinja.min jinja.max | value:l case_sensitive?:b attribute?:m | item
        jinja.sum | value:a attribute? start?:n | a
        jinja.selectattr jinja.rejectattr | value:a attribute test? other?:v | same
        jinja.map | value:l attribute:m default?:v | members
        jinja.items jinja.dictsort | value:o | list
        jinja.keys =_keys | value:o | texts
        jinja.values =_values | value:o | list
        jinja.get | value:o key default?:v | a
        jinja.__slice =_py_slice | value:a start:v stop:v step?:v | same
        jinja.__whole =_py_format | value:i digits:i width:i zeros:b commas:b | s
        jinja.__fixed =_py_format | value:n digits:i width:i zeros:b commas:b | s
        jinja.test | value:v test other:a | b
        """;

    private static readonly Dictionary<string, Function> Functions = Parse();

    public static HashSet<string> Modules { get; } =
    ["array", "date", "html", "math", "object", "regex", "string", "timespan"];

    public static string[] JinjaTests { get; } =
        "true false boolean string number integer float mapping iterable sequence even odd divisibleby eq equalto sameas ne lt lessthan le gt greaterthan ge in".Split(
            ' '
        );

    public static IEnumerable<string> ScribanNames =>
        Functions.Keys.Where(name => !name.StartsWith("jinja.", StringComparison.Ordinal));

    public static IEnumerable<string> JinjaNames =>
        Functions.Keys.Except(ScribanNames).Select(name => name.Substring("jinja.".Length));

    public static Function? Find(string name) => Functions.TryGetValue(name, out var function) ? function : null;

    private static Dictionary<string, Function> Parse()
    {
        var functions = new Dictionary<string, Function>();
        foreach (
            var row in Rows.Split('\n')
                .Select(row =>
                    row.Split('|')
                        .Select(cell => cell.Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries))
                        .ToArray()
                )
        )
        {
            var runtime = Array.Find(row[0], name => name[0] == '=')?.Substring(1);
            var parameters = row[1]
                .Select(one => one.Split(':'))
                .Select(one => new Parameter(
                    one[0].TrimEnd('?'),
                    one.Length > 1 ? one[1][0] : 's',
                    one[0].EndsWith("?", StringComparison.Ordinal)
                ))
                .ToList();
            foreach (var name in row[0].Where(name => name[0] != '='))
                functions[name] = new Function(runtime ?? name.Replace("jinja.", "_py_"), parameters, row[2][0]);
        }

        return functions;
    }
}
