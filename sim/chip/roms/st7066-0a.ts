import type { Chart } from "./chart.js"

/** Sitronix ST7066-0A: English and Japanese. */
export const ST7066_0A_CHART: Chart = {
    0x20: [" !\"#$%&'", "0 4444004 aaa aavavaa 4fke5u4 op248j3 cik8lid c48"],
    0x28: ["()*+,-./", "2488842 8422248 04lel4 044v44 0000c48 000v 00000cc 01248g"],
    0x30: ["01234567", "ehjlphe 4c4444e eh1248v v2421he 26aiv22 vgu11he 68guhhe v124888"],
    0x38: ["89:;<=>?", "ehhehhe ehhf12c 0cc0cc 0cc0c48 248g842 00v0v 8421248 eh12404"],
    0x40: ["@ABCDEFG", "eh1dlle ehhhvhh uhhuhhu ehggghe sihhhis vgguggv vgguggg ehgnhhf"],
    0x48: ["HIJKLMNO", "hhhvhhh e44444e 72222ic hikokih ggggggv hrllhhh hhpljhh ehhhhhe"],
    0x50: ["PQRSTUVW", "uhhuggg ehhhlid uhhukih fgge11u v444444 hhhhhhe hhhhha4 hhhllla"],
    0x58: ["XYZ[¥]^_", "hha4ahh hhha444 v1248gv e88888e hav4v44 e22222e 4ah 000000v"],
    0x60: ["`abcdefg", "842 00e1fhf ggmphhu 00egghe 11djhhf 00ehvge 698s888 0fhhf1e"],
    0x68: ["hijklmno", "ggmphhh 40c444e 20622ic ggikoki c44444e 00qllhh 00mphhh 00ehhhe"],
    0x70: ["pqrstuvw", "00uhugg 00djf11 00mpggg 00ege1u 88s8896 00hhhjd 00hhha4 00hhlla"],
    0x78: ["xyz{|}→←", "00ha4ah 00hhf1e 00v248v 2448442 4444444 8442448 042v24 048v84"],
    0xa0: [" ｡｢｣､･ｦｧ", "0 0000sks 7444 000444s 0000g84 000cc 0v1v124 00v1648"],
    0xa8: ["ｨｩｪｫｬｭｮｯ", "0024ck4 004vh16 000v44v 002v6ai 008v9a8 000e22v 00u2u2u 000ll16"],
    0xb0: ["ｰｱｲｳｴｵｶｷ", "000v v156448 124ck44 4vhh124 0v4444v 2v26ai2 8v9999i 4v4v444"],
    0xb8: ["ｸｹｺｻｼｽｾｿ", "0f9h12c 8fi2224 0v1111v avaa248 0o1p12s 0v124ah 8v9a887 0hh912c"],
    0xc0: ["ﾀﾁﾂﾃﾄﾅﾆﾇ", "0f9l32c 2s4v448 0lll124 e0v4448 888ca88 44v448g 0e0000v 0v1a4ag"],
    0xc8: ["ﾈﾉﾊﾋﾌﾍﾎﾏ", "4v24el4 2222248 042hhhh ggvgggf 0v1112c 08k211 4v44ll4 0v11a42"],
    0xd0: ["ﾐﾑﾒﾓﾔﾕﾖﾗ", "0e0e0e1 048ghv1 011a4ag 0v8v887 88v9a88 0e2222v 0v1v11v e0v1124"],
    0xd8: ["ﾘﾙﾚﾛﾜﾝﾞ°", "iiii248 04kkllm 0gghiko 0vhhhhv 0vhh124 0o0112s 4i8 sks"],
    0xe0: ["αäβεµσρg", "009liid a0e1fhf 00ehuhuggg 00egche 00hhhjtggg 00fkihe 0069hhuggg 00fhhhf11e"],
    0xe8: ["√⁻jˣ¢Ⱡñö", "00744k8 02q2 20622222ic 0k8k 04ekle4 88s8s8f e0mphhh a0ehhhe"],
    0xf0: ["pqθ∞ΩüΣπ", "00mphhuggg 00djhhf111 0ehvhhe 000blq 00ehhar a0hhhjd vg848gv 00vaaaj"],
    0xf8: ["xy千万円÷ █", "v0ha4ah 00hhhhf11e 01u4v44 00v8f9h 00vlvhh 0040v04 0 vvvvvvvvvv"],
}
