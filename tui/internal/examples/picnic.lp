\ Fill a basket that holds 7 kg.
Maximize
 joy: 5 bread + 4 cheese + 6 melon + 3 cake + 2 juice
Subject To
 weight: 2 bread + 2 cheese + 5 melon + 1 cake + 3 juice <= 7
Binary
 bread cheese melon cake juice
End
